"""Prints how many times as fast the present code is as an earlier commit. Start it with `run.sh COMMIT`."""

import json
import os
import sys
from pathlib import Path
from statistics import median

import tables
from binary import BINARY
from report import ROOT, ROUNDS, SOLVES, bench, waits


def main(earlier: Path) -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print("| Work | Times as fast as the earlier commit |\n|---|---|")

    def solve_ratio(name: str) -> float:
        before, now = (json.loads(bench("solve", project, name))["seconds"] for project in (earlier, ROOT))
        return before / now

    for case, scheme in SOLVES:
        ratio = median(solve_ratio(f"{case}: {scheme}") for _ in range(ROUNDS))
        print(f"| {case}, `{scheme}` | {ratio:.2f} |", flush=True)
    for work in tables.WORKS:
        before, now = tables.seconds(work, [earlier / "target/release/isosphere", BINARY])
        print(f"| {work.name} | {before / now:.2f} |", flush=True)
    rounds = [(waits(earlier, "named"), waits(ROOT, "named")) for _ in range(ROUNDS)]
    named = rounds[0][1]
    for name in named:
        ratio = median(old[name] / new[name] for old, new in rounds)
        print(f"| {name} | {ratio:.2f} |", flush=True)
    # The sample takes minutes, so it is timed only once.
    old, new = waits(earlier, "earlier"), waits(ROOT)
    for name in new.keys() - named.keys():
        print(f"| {name} | {old[name] / new[name]:.2f} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
