"""pandas' objects as input, and a solution as floats and as a pickle."""
import copy
import multiprocessing
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import csie

ANGLES = 2 * np.pi * np.arange(8) / 8
# u = t/sqrt(1 - t^2)
CRACK = {"contour": {"interval": [-1, 1], "ends": "unbounded"},
         "equation": {"form": "interval", "b": 1, "f": 1},
         "conditions": [{"integral": 1, "value": 0}]}


def hilbert_form(**entries):
    return {"equation": {"form": "hilbert", "a": 2, **entries}}


def test_samples_are_not_taken_for_a_system_in_silence():
    pandas = pytest.importorskip("pandas")
    samples = np.cos(ANGLES)
    column = samples[:, np.newaxis]
    for f in (list(samples), samples.tolist(), column, pandas.DataFrame(column)):
        with pytest.warns(UserWarning, match=r"system of 8 equations.*numpy.ravel\(f\)"):
            csie.solve(hilbert_form(f=f))
        assert csie.solve(hilbert_form(f=np.ravel(f)))(0) == pytest.approx(0.5)
    with pytest.warns(UserWarning, match="a kernel cannot be given by samples"):
        csie.solve(hilbert_form(k=np.eye(8), f=samples))
    assert csie.solve(hilbert_form(a=np.eye(8), f=list(samples))).components == 8
    assert csie.solve(hilbert_form(f=np.array([samples, samples]))).components == 2


def test_parameters_may_be_a_series():
    pandas = pytest.importorskip("pandas")
    problem = {"parameters": pandas.Series({"c": 1.0, "p": 2.0}), **hilbert_form(f="c*p")}
    assert csie.solve(problem)(0) == pytest.approx(1)
    assert csie.solve(problem, parameters=pandas.Series({"c": 3, "p": 4}))(0) == pytest.approx(6)


def test_a_real_solution_gives_floats_and_a_complex_one_refuses():
    u = csie.solve(hilbert_form(f="2*sin(theta)"))
    assert u.real(ANGLES).dtype == np.float64 and isinstance(u.real(0), float)
    assert_allclose(u.real(ANGLES), np.sin(ANGLES), atol=1e-14)
    with pytest.raises(ValueError, match="not real"):
        csie.solve(hilbert_form(f="1 + 1e-8*i")).real(ANGLES)


def test_an_unbounded_end_spoils_only_its_own_value():
    u = csie.solve(CRACK)
    assert_allclose(u.real([[-1, -0.6], [0.6, 1]]), [[np.nan, -0.75], [0.75, np.nan]])
    for points in (1, [0, 1, 2]):
        with pytest.raises(ValueError):
            u(points)


def load(theta, c):
    return c * np.cos(theta)


def solve_for(c):
    return csie.solve({"parameters": {"c": 1}, "results": {"top": {"at": 0}},
                       **hilbert_form(f=load)}, parameters={"c": c})


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_worker_may_return_its_solution():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        u, = pool.map(solve_for, [6])
    assert u.status == "solved" and u.results["top"] == pytest.approx(3)
    assert_allclose(u(ANGLES), 3 * np.cos(ANGLES), atol=1e-14)
    assert_array_equal(pickle.loads(pickle.dumps(u))(ANGLES), copy.deepcopy(u)(ANGLES))


def test_a_pickle_holds_the_problem_as_it_was_solved(tmp_path, monkeypatch):
    problem = hilbert_form(f=np.cos(ANGLES))
    u = csie.solve(problem)
    problem["equation"]["f"] *= 2
    assert pickle.loads(pickle.dumps(u))(0) == pytest.approx(0.5)

    monkeypatch.chdir(tmp_path)
    np.savetxt("f.csv", np.cos(ANGLES))
    (tmp_path / "p.yaml").write_text("equation: {form: hilbert, a: 2, f: {samples: f.csv}}")
    data = pickle.dumps(csie.solve("p.yaml"))
    monkeypatch.chdir("/")
    assert pickle.loads(data)(0) == pytest.approx(0.5)
    np.savetxt(tmp_path / "f.csv", np.sin(ANGLES))
    with pytest.raises(ValueError, match="has changed"):
        pickle.loads(data)(0)
