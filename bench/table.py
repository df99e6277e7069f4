"""Measures csie beside its peers, each job in a process of its own, and prints Markdown tables."""
import argparse
import json
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import scipy

from rows import ROWS, Growth, Race
from work import LONG_SECONDS

THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")
# These would keep OpenBLAS from choosing its best kernels, or change how threads wait.
OTHER_SETTINGS = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE", "OMP_WAIT_POLICY")


@dataclass(order=True)
class Cost:
    seconds: float
    megabytes: float | None = None


@dataclass
class Outcome:
    ours: Cost
    other: Cost
    one_thread: Cost

    @property
    def speedup(self) -> float:
        return self.other.seconds / self.ours.seconds


def output_of(command: list[str], one_thread: bool) -> str:
    environment = {name: value for name, value in os.environ.items()
                   if name not in THREAD_SETTINGS + OTHER_SETTINGS}
    if one_thread:
        environment |= dict.fromkeys(THREAD_SETTINGS, "1")
    run = subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True)
    if run.returncode != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return run.stdout


def native_cost(program: str, name: str, one_thread: bool) -> Cost:
    flags = [f"filter={name}", "format=json", "repetitions=100", "min_time=0.002"]
    report = output_of([program, *(f"--benchmark_{flag}" for flag in flags)], one_thread)
    runs = [run for run in json.loads(report)["benchmarks"] if run["run_type"] == "iteration"]
    if any(run.get("error_occurred") for run in runs):
        sys.exit(f"{name}: wrong answer")
    return Cost(1e-9 * min(run["real_time"] for run in runs))


def cost_of(row: Race | Growth, number: int, one_thread: bool, one_point: str) -> Cost:
    job = [row.ours, *row.peers][number]
    if isinstance(job, str):
        return native_cost(one_point, job, one_thread)
    script = str(Path(__file__).with_name("measure.py"))
    command = [sys.executable, "-B", script, str(ROWS.index(row)), str(number)]
    return Cost(*map(float, output_of(command, one_thread).split()))


def measure(row: Race | Growth, options: argparse.Namespace) -> Outcome:
    """The sides take turns, so that a slow spell of the machine meets both."""
    costs: list[list[Cost]] = [[] for _ in [row.ours, *row.peers]]
    for _ in range(options.rounds):
        for number, found in enumerate(costs):
            if not found or found[0].seconds < LONG_SECONDS:
                found.append(cost_of(row, number, False, options.one_point))
    return Outcome(min(costs[0]), min(min(peer) for peer in costs[1:]),
                   cost_of(row, 0, True, options.one_point))


def duration(cost: Cost) -> str:
    factor, unit = next((factor, unit) for factor, unit in [(1e6, "µs"), (1e3, "ms"), (1, "s")]
                        if cost.seconds * factor < 999.5 or unit == "s")
    return f"{cost.seconds * factor:.3g} {unit}"


def memory(cost: Cost) -> str:
    return "" if cost.megabytes is None else f"{cost.megabytes:.1f} MB"


def race_cells(row: Race, outcome: Outcome) -> list[str]:
    return [row.name, row.peer_name, duration(outcome.ours), duration(outcome.other),
            f"**{outcome.speedup:.3g}×**", duration(outcome.one_thread), memory(outcome.ours)]


def growth_cells(row: Growth, outcome: Outcome) -> list[str]:
    return [row.name, f"{duration(outcome.other)} → {duration(outcome.ours)}",
            f"**{1 / outcome.speedup:.3g}×**", duration(outcome.one_thread),
            f"{memory(outcome.other)} → {memory(outcome.ours)}"]


def missed_targets(row: Race | Growth, outcome: Outcome) -> list[str]:
    if isinstance(row, Race):
        return [f"a speed-up of {row.least_speedup:.3g}"] * (outcome.speedup < row.least_speedup)
    missed = []
    large, small = outcome.ours.megabytes or 0, outcome.other.megabytes or 0
    if 1 / outcome.speedup > row.most_time_ratio:
        missed.append(f"{row.most_time_ratio:g} times the time")
    if row.most_megabytes and large > row.most_megabytes:
        missed.append(f"{row.most_megabytes:g} MB")
    if row.most_memory_ratio and large > row.most_memory_ratio * small:
        missed.append(f"{row.most_memory_ratio:g} times the memory")
    return missed


def markdown(header: list[str], lines: list[list[str]]) -> str:
    table = [header, ["---"] * len(header), *lines]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in table)


def machine() -> str:
    description = Path("/proc/cpuinfo").read_text()
    model = next(iter(re.findall(r"model name\s*: (.*)", description)), os.uname().machine)
    vectors = [name for flag, name in [("avx512f", "AVX-512"), ("avx2", "AVX2")]
               if flag in description]
    return (f"{', '.join([model, *vectors[:1]])}, {len(os.sched_getaffinity(0))} threads; "
            f"NumPy {np.__version__} on OpenBLAS, SciPy {scipy.__version__}.\n")


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("--one-point", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--rounds", type=int, default=2, help="processes for each job (2)")
    parser.add_argument("words", nargs="*", help="only the rows whose name has one of these")
    options = parser.parse_args()
    races, growths, lost = [], [], []
    for row in ROWS:
        if any(word.lower() in row.name.lower() for word in options.words or [""]):
            print(row.name, file=sys.stderr)
            outcome = measure(row, options)
            for target in missed_targets(row, outcome):
                print(f"  misses the target of {target}", file=sys.stderr)
            if isinstance(row, Race):
                races.append(race_cells(row, outcome))
                if outcome.speedup < 1:
                    lost.append(row.name)
            else:
                growths.append(growth_cells(row, outcome))
    print(machine())
    print(markdown(["Work", "Peer", "csie", "Peer's time", "Speed-up", "One thread", "Memory"],
                   races))
    print(markdown(["Growth", "Time", "Ratio", "One thread", "Memory"], growths))
    print("csie is slower than its peer in these rows:\n" if lost else "csie loses no row.",
          *(f"- {name}" for name in lost), sep="\n")


if __name__ == "__main__":
    main()
