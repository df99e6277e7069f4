"""What people see: no noise, and colour and progress only where they belong."""
import os
import pty
from pathlib import Path
from subprocess import DEVNULL

import pytest


def table(run):
    return [line.split() for line in run.stdout.split("\n\n")[-1].splitlines()]


@pytest.fixture
def terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    screen, device = pty.openpty()
    yield screen, device
    os.close(screen)
    os.close(device)


def read_until(screen, ending):
    text = b""
    while ending not in text:
        text += os.read(screen, 4096)
    return text


def test_a_real_solution_has_one_column_and_exact_zeros(csie):
    run = csie("solve", "real.yaml", "--points", "4")
    assert [row[1:] for row in table(run)] == [["u"], ["1"], ["0"], ["-1"], ["0"]]
    assert run.stderr == "" and "\x1b" not in run.stdout


def test_a_zero_is_known_as_noise_even_if_it_is_the_only_value(csie):
    assert table(csie("solve", "real.yaml", "--at", "pi/2"))[1][1:] == ["0"]
    assert table(csie("transform", "cos(theta)", "--at", "pi"))[1][1:] == ["0"]


def test_a_small_imaginary_part_is_not_taken_for_noise(csie):
    row = table(csie("transform", "1e-30*(1 + 1e-9i)*sin(theta)", "--at", "0"))[1]
    assert [float(cell) for cell in row] == pytest.approx([0, 1e-30, 1e-39], rel=1e-3, abs=0)


def test_a_title_cannot_control_the_terminal(csie):
    problem = 'title: "a\\e[2Jb"\n' + Path("real.yaml").read_text()
    assert "\x1b" not in csie("solve", "-", input=problem).stdout


@pytest.mark.parametrize("no_color, coloured", [("", True), ("1", False)])
def test_colour_follows_no_color(csie, terminal, monkeypatch, no_color, coloured):
    monkeypatch.setenv("NO_COLOR", no_color)
    csie("solve", "real.yaml", "--at", "0", stdout=terminal[1])
    assert (b"\x1b[" in read_until(terminal[0], b"theta")) == coloured


def test_slow_work_shows_progress_and_erases_it(csie, terminal):
    os.mkfifo("slow.yaml")
    with csie.start("solve", "slow.yaml", stdout=DEVNULL, stderr=terminal[1]) as run:
        read_until(terminal[0], b"s: reading")
        Path("slow.yaml").write_text(Path("real.yaml").read_text())
        assert run.wait() == 0
    os.write(terminal[1], b"end")
    assert read_until(terminal[0], b"end").endswith(b"\r\x1b[Kend")
