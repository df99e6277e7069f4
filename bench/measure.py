"""Measures one job in this process, and prints its seconds and megabytes.

usage: measure.py ROW JOB    where job 0 is csie's, and the others are its peers'
"""
import re
import sys
import time
from pathlib import Path

import numpy as np

from rows import ROWS
from work import LONG_SECONDS, Work

SECONDS = 0.25
LEAST_CALLS = 2


def status_megabytes(field: str) -> float:
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def checked_call(work: Work) -> tuple[float, float]:
    """Runs the work once. Returns its seconds, and how far it raised the resident memory."""
    Path("/proc/self/clear_refs").write_text("5")  # forgets the earlier peak
    before = status_megabytes("VmRSS")
    start = time.perf_counter()
    result = work.run()
    seconds = time.perf_counter() - start
    megabytes = status_megabytes("VmHWM") - before
    error = work.error(result)
    if not error <= work.allowed:
        sys.exit(f"wrong answer: off by {error:.1e}, where {work.allowed:.0e} is allowed")
    return seconds, megabytes


def shortest_time(work: Work) -> float:
    # Once glibc has freed a large block it keeps smaller ones, as in any long session. Before that,
    # NumPy would pay for page faults on every call.
    np.empty(30 << 20, dtype=np.uint8)
    times: list[float] = []
    deadline = time.perf_counter() + SECONDS
    while (time.perf_counter() < deadline
           or (len(times) < LEAST_CALLS and sum(times) < LONG_SECONDS)):
        start = time.perf_counter()
        work.run()
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    if "openblas" not in Path("/proc/self/maps").read_text():
        sys.exit("NumPy is not linked to OpenBLAS, so it would be an unfairly slow peer")
    row = ROWS[int(sys.argv[1])]
    job = [row.ours, *row.peers][int(sys.argv[2])]
    if isinstance(job, str):
        sys.exit(f"{job} is measured by one_point")
    work = job()
    seconds, megabytes = checked_call(work)
    print(seconds if seconds > LONG_SECONDS and job is row.ours else shortest_time(work), megabytes)


if __name__ == "__main__":
    main()
