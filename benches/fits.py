"""Prints the table of fits in docs/performance.md. Start it with run.sh."""

import json
import os
import runpy
from itertools import pairwise
from statistics import median

import numpy
import peers
from report import CASES, ROOT, ROUNDS, bench


def main() -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    reference = runpy.run_path(str(ROOT / "tests/reference/fitting.py"))
    table = ROOT / "examples/simulated-galaxy.csv"
    radii, speeds, errors, stars = numpy.loadtxt(table, delimiter=",", skiprows=2, unpack=True)
    solve_bvp = peers.measure(CASES["one phase"]).call_solve_bvp

    def by_scipy() -> object:
        return reference["fit_halo"](radii * reference["KPC"], speeds * 1e3, errors * 1e3, (stars * 1e3) ** 2)

    # Its first call integrates Emden's equation, which is not counted.
    by_scipy()
    rounds = []
    for _ in range(ROUNDS):
        own, warm = json.loads(bench("fit")), peers.median_seconds(solve_bvp)
        growth = max(longer / shorter for shorter, longer in pairwise(own["clouds"]))
        over_scipy = peers.median_seconds(by_scipy) / own["galaxy"]
        rounds.append([over_scipy, own["contracted"] / warm, own["clouds"][0] / warm, growth])
    galaxy, contracted, cloud, growth = map(median, zip(*rounds, strict=True))
    print("\n| Fit | Measured |\n|---|---|")
    print(f"| A galaxy of 20 points, without contraction | {galaxy:.0f} times as fast as SciPy |")
    print(f"| The same galaxy, with contraction | {contracted:.1f} warm solve_bvp calls |")
    print(f"| A cloud of 40 points, with a beam | {cloud:.1f} warm solve_bvp calls |")
    print(f"| Ten times the points, from 40 up to 40,000 | At most {growth:.1f} times the time |")


if __name__ == "__main__":
    main()
