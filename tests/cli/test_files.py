"""Output files appear whole or not at all, and nothing that was there is lost."""
import json
import os
import resource
import signal
from pathlib import Path
from subprocess import PIPE

import numpy as np
import pytest

LARGE = ["transform", "exp(t)", "--points", "20000"]


@pytest.fixture
def untouched(csie):
    """Makes old.csv and old.json, and gives a check that the folder is still as it was."""
    Path("old.csv").write_text("1\n2\n3\n")
    Path("old.json").write_text("{}")

    def contents():
        return {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}
    before = contents()
    return lambda: contents() == before


def small_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))


def test_csv_and_json_hold_the_same_numbers_exactly(csie):
    angles = [0.1, 1 / 3, -2.5e-300, 1e22]
    csie("solve", "system.yaml", "--at", ",".join(map(repr, angles)), "-o", "u.CSV", "-o", "u.json")
    result = json.loads(Path("u.json").read_text())
    rows = np.loadtxt("u.CSV", delimiter=",", skiprows=1)
    assert Path("u.CSV").read_text().startswith("theta,u1_re,u1_im,u2_re,u2_im\n")
    assert result["at"] == angles
    assert (rows == np.c_[angles, result["u"][0], result["u"][1]]).all()


def test_a_file_has_256_rows_while_the_terminal_has_16(csie):
    for words in ["solve", "plain.yaml"], ["transform", "exp(t)"]:
        shown = csie(*words, "-o", "u.csv").stdout
        assert len(shown.split("\n\n")[-1].splitlines()) == 1 + 16
        assert len(Path("u.csv").read_text().splitlines()) == 1 + 256


def test_transform_reads_its_own_csv(csie):
    csie("transform", "t + 2/t^3", "--points", "12", "-o", "image.csv")
    twice = csie.json("transform", "--samples", "image.csv")
    t = np.exp(1j * np.array(twice["at"]))
    np.testing.assert_allclose(np.array(twice["values"]) @ [1, 1j], -t - 2 / t**3, atol=1e-12)


def test_without_values_the_json_is_written_and_the_csv_is_kept(csie, untouched):
    run = csie("solve", "unsolvable.yaml", "-o", "old.csv", "-o", "old.json", exit=3)
    assert "old.csv is not written" in run.stderr
    assert Path("old.csv").read_text() == "1\n2\n3\n"
    assert json.loads(Path("old.json").read_text())["status"] == "no_solution"


def test_bad_input_leaves_files_alone(csie, untouched):
    csie("transform", "cos(", "-o", "old.csv", "-o", "old.json", "-o", "new.html", exit=2)
    assert untouched()


@pytest.mark.parametrize("name",
                         ["absent/u.csv", "plain.yaml/u.csv", "folder.csv", "loop.csv", "u.txt"])
def test_an_unwritable_file_is_reported_before_the_input_is_read(csie, name):
    os.mkdir("folder.csv")
    os.symlink("loop.csv", "loop.csv")
    message = csie("solve", "missing.yaml", "-o", name, exit=2).stderr
    assert name in message and "missing.yaml" not in message


@pytest.mark.parametrize("name", ["old.csv", "./old.csv", "soft.csv", "hard.csv"])
def test_an_input_is_never_overwritten(csie, untouched, name):
    os.symlink("old.csv", "soft.csv")
    os.link("old.csv", "hard.csv")
    problem = "equation: {form: cauchy, a: 1, f: {samples: old.csv}}"
    with open("old.csv") as samples:
        runs = [csie("transform", "--samples", "old.csv", "-o", name, exit=2),
                csie("transform", "--samples", "-", "-o", name, stdin=samples, exit=2),
                csie("solve", "-", "-o", name, input=problem, exit=2)]
    assert all("is an input" in run.stderr for run in runs)
    assert Path("old.csv").read_text() == "1\n2\n3\n"


def test_a_link_and_the_permissions_survive(csie, untouched):
    os.chmod("old.csv", 0o640)
    os.symlink("old.csv", "link.csv")
    csie("transform", "t", "-o", "link.csv")
    assert Path("link.csv").is_symlink() and Path("old.csv").read_text().startswith("theta,")
    assert Path("old.csv").stat().st_mode & 0o777 == 0o640


def test_a_file_keeps_its_other_names_and_its_owner(csie):
    Path("linked.csv").write_text("old\n" * 10000)
    os.link("linked.csv", "other.csv")
    Path("owned.csv").write_text("old\n")
    owner = (1234, 5678) if os.geteuid() == 0 else (os.getuid(), os.getgid())
    os.chown("owned.csv", *owner)
    csie("transform", "t", "-o", "linked.csv", "-o", "owned.csv")
    assert Path("other.csv").read_text() == Path("owned.csv").read_text() != "old\n"
    assert (os.stat("owned.csv").st_uid, os.stat("owned.csv").st_gid) == owner
    assert not list(Path().glob(".csie*"))


def test_a_link_to_standard_output_adds_to_a_log(csie):
    Path("log").write_text("earlier\n")
    os.symlink("/dev/stdout", "out.csv")
    with open("log", "a") as log:
        csie("transform", "t", "-o", "out.csv", stdout=log)
    assert Path("log").read_text().startswith("earlier\ntheta,")


def test_a_full_disk_replaces_none_of_the_files(csie, untouched):
    result = csie.json("transform", "t", "--points", "2", "-o", "old.csv", "-o", "new.html",
                       preexec_fn=small_disk, exit=4)
    assert result["status"] == "error" and "new.html" in result["message"]
    assert untouched()


def test_a_full_standard_output_is_an_error(csie):
    with open("out.txt", "w") as out:
        assert "standard output" in csie(*LARGE, stdout=out, preexec_fn=small_disk, exit=4).stderr


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_no_trace(csie, untouched, stop):
    # Standard output is not read to its end, so the run stalls with its drafts written.
    with csie.start(*LARGE, "-o", "old.csv", stdout=PIPE,
                    preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL)) as run:
        run.stdout.read(1)
        assert not untouched()
        run.send_signal(stop)
        assert run.wait() == -stop
    assert untouched()


def test_a_closed_pipe_ends_quietly_and_keeps_the_files(csie):
    with csie.start(*LARGE, "-o", "u.csv", stdout=PIPE, stderr=PIPE) as run:
        run.stdout.close()
        assert run.stderr.read() == b"" and run.wait() == 0
    assert len(Path("u.csv").read_text().splitlines()) == 1 + 20000


def test_the_output_says_which_column_was_taken_for_what(csie):
    Path("f.csv").write_text("time,load\n0,1\n0.5,0\n1,-1\n1.5,0\n")
    problem = "equation: {form: hilbert, a: 2, f: {samples: f.csv, one_period: true}}"
    Path("p.yaml").write_text(problem)
    for words in (["solve", "p.yaml"], ["transform", "--samples", "f.csv", "--one-period"]):
        for shown in (csie(*words).stdout, str(csie.json(*words))):
            assert "values from column 2 (load)" in shown and "column 1 (time)" in shown
