"""Inside a host program: threads, forks, Ctrl-C and the interpreter's exit."""
import gc
import multiprocessing
import os
import subprocess
import sys
import textwrap
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose

import csie

ANGLES = np.linspace(0, 6, 7)
# Far longer than anything here takes: it only turns a hang into a failure.
PATIENCE = 300


def error_of_solve(r):
    """u = 1/(r - t) is analytic inside, so S u = u and the kernel takes it at t/2."""
    u = csie.solve({"parameters": {"r": r}, "equation": {
        "form": "cauchy", "a": lambda t: 3 + t, "b": 1, "k": "1/(2*pi*i*(s - t/2))",
        "f": "(4 + t)/(r - t) + 1/(r - t/2)"}}, tolerance=1e-10)
    return abs(u(ANGLES) * (r - np.exp(1j * ANGLES)) - 1).max()


def error_of_transform(n):
    theta = 2 * np.pi * np.arange(n) / n
    return abs(csie.hilbert(np.cos(5 * theta)) + np.sin(5 * theta)).max()


def run_script(text, **environment):
    return subprocess.run([sys.executable, "-c", textwrap.dedent(text)], text=True,
                          capture_output=True, env={**os.environ, **environment}, timeout=PATIENCE)


def test_threads_solve_and_transform_at_once():
    with ThreadPoolExecutor(6) as pool:
        solves = pool.map(error_of_solve, np.linspace(1.01, 2, 24))
        transforms = pool.map(error_of_transform, range(70000, 70024))
        assert max(solves) < 1e-7 and max(transforms) < 1e-12


def test_threads_share_one_solution():
    u = csie.solve({"equation": {"form": "cauchy", "a": 2, "b": 1, "f": "3/(1.01 - t)"}},
                   tolerance=1e-10)
    at = np.linspace(0, 6, 8 * 5000).reshape(8, -1)
    with ThreadPoolExecutor(8) as pool:
        assert_allclose(list(pool.map(u, at)), 1 / (1.01 - np.exp(1j * at)), atol=1e-8)


def test_a_callable_runs_on_the_calling_thread_only():
    threads = set()

    def k(t, s):
        threads.add(threading.get_ident())
        return 1 / (s - 0.95 * t)

    def f(t):
        threads.add(threading.get_ident())
        return 1 / (1.001 - t)

    csie.solve({"equation": {"form": "cauchy", "a": 9, "b": 1, "k": k, "f": f}}, tolerance=1e-9)
    assert threads == {threading.get_ident()}


def test_a_callable_is_released():
    def f(t):
        return t

    alive = weakref.ref(f)
    csie.solve({"equation": {"form": "cauchy", "a": 1, "f": f}})
    del f
    gc.collect()
    assert alive() is None


def fail_to_solve():
    csie.solve({"equation": {"form": "riemann", "G": "1/t^2", "g": "1/t^2"}})


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_works_after_its_parent_used_threads():
    assert error_of_transform(2 ** 19) < 1e-12
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert max(pool.map_async(error_of_transform, [2 ** 19, 99991]).get(PATIENCE)) < 1e-12
        assert max(pool.map_async(error_of_solve, [1.001, 1.5]).get(PATIENCE)) < 1e-6
        with pytest.raises(csie.SolveError) as caught:
            pool.apply_async(fail_to_solve).get(PATIENCE)
    assert (caught.value.status, caught.value.index) == ("no_solution", -2)


@pytest.mark.parametrize("work", [
    "csie.transform('sign(theta)', at, nodes=2 ** 18)",
    "csie.hilbert(numpy.broadcast_to(1.0, (2 ** 14, 2 ** 18)), at=0)",
    "csie.solve({'equation': {'form': 'hilbert', 'a': 9, 'f': 'sign(theta)' + '*t' * 9999}},"
    " max_nodes=2 ** 24)"])
def test_another_thread_runs_meanwhile_and_ctrl_c_ends_the_work(work):
    # With no switching by the clock, the second thread runs only if csie gives the lock away.
    # The profile shows that the extension's call raised, and did not run to its end.
    run = run_script(f"""
        import numpy, signal, sys, threading, csie
        at, go = numpy.zeros(1024), threading.Event()
        def interrupt():
            go.wait()
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        def profile(frame, event, function):
            if event.startswith("c_") and function.__module__ == "csie._core":
                go.set()
                events.append(event)
        events = []
        sys.setswitchinterval(1000)
        threading.Thread(target=interrupt).start()
        sys.setprofile(profile)
        try:
            {work}
        except KeyboardInterrupt:
            print(events)
        """)
    assert run.stdout == "['c_call', 'c_exception']\n", run.stderr


def test_the_interpreter_exits_while_daemon_threads_work():
    run = run_script("""
        import numpy, threading, csie
        def repeat(work, started):
            while True:
                work()
                started.set()
        for work in (lambda: csie.hilbert(numpy.ones(4096)), lambda: csie.hilbert(numpy.cos, at=0)):
            started = threading.Event()
            threading.Thread(target=repeat, args=(work, started), daemon=True).start()
            started.wait()
        """)
    assert (run.returncode, run.stderr) == (0, "")


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
def test_omp_num_threads_of_one_starts_no_thread():
    run = run_script("""
        import numpy, os, csie
        csie.hilbert(numpy.ones(2 ** 20))
        print(len(os.listdir("/proc/self/task")))
        """, OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    assert run.stdout == "1\n", run.stderr
