"""Times the Python package against the Rust library and the command. Start it with run.sh."""

import json
import os
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

import isosphere
import numpy
from binary import BINARY
from peers import median_seconds
from report import ROUNDS, bench

CASES = {"one phase": (0.1053, 3.0), "two phases": (0.2341, 3.0), "three equilibria": (0.2341, 0.7)}
BETA = 0.0595
ROWS = 10_000


def solve_over_library(case: str) -> float:
    alpha, n = CASES[case]
    own = median_seconds(lambda: isosphere.solve(alpha=alpha, beta=BETA, N=n))
    return own / json.loads(bench("solve", only=f"{case}: p-shooting"))["seconds"]


def batch_over_command(folder: str) -> float:
    alpha, n = 0.2341, numpy.linspace(0, 3, ROWS)
    table = Path(folder, "cases.csv")
    table.write_text("alpha,beta,N\n" + "".join(f"{alpha},{BETA},{each}\n" for each in n))
    started = time.perf_counter()
    isosphere.batch(alpha=alpha, beta=BETA, N=n)
    between = time.perf_counter()
    subprocess.run([BINARY, "batch", table], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    return (between - started) / (time.perf_counter() - between)


def main() -> None:
    print("\n| From Python | Measured |\n|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        ratio = median(batch_over_command(folder) for _ in range(ROUNDS))
    print(f"| `batch`, N from 0 to 3 for the two-phase fluid, on every core | {ratio:.2f} times the command's time |")
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for case in CASES:
        ratio = median(solve_over_library(case) for _ in range(ROUNDS))
        print(f"| `solve`, {case} | {ratio:.2f} times the Rust library's time |")


if __name__ == "__main__":
    main()
