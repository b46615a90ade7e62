"""Measures isosphere, its first release and its peers in one run, and prints the tables of docs/performance.md.

Start it with run.sh.
"""
import json
import os
import subprocess
from collections import defaultdict
from pathlib import Path
from statistics import median

import binary
import peers
import tables

ROUNDS = 5
ROOT = Path(__file__).resolve().parent.parent
FIRST = ROOT / "target/first"
CASES = {"one phase": peers.Case(0.1053, 3, (11.5, 12.8), False), "two phases": peers.Case(0.2341, 3, (13.5, 15), True)}


def bench(name: str, project: Path = ROOT) -> str:
    command = ["cargo", "bench", "--quiet", "--locked", "--bench", name]
    return subprocess.run(command, cwd=project, check=True, capture_output=True, text=True).stdout


def measure_solvers() -> dict[tuple[str, str, str], float]:
    """Seconds by (side, case, solver). The rounds alternate between the sides, so that all meet the same machine."""
    seconds = defaultdict(list)
    for _ in range(ROUNDS):
        timings = {name: peers.measure(case) for name, case in CASES.items()}
        for name, timing in timings.items():
            seconds["peer", name, "heyoka"].append(timing.heyoka)
            seconds["peer", name, "solve_bvp"].append(timing.solve_bvp)
        for side, project in [("now", ROOT), ("first", FIRST)]:
            for row in map(json.loads, bench("solve", project).splitlines()):
                if row["case"] in timings:
                    assert abs(row["xi_centre"] / timings[row["case"]].exact - 1) <= peers.ACCURACY, row
                seconds[side, row["case"], row["scheme"]].append(row["seconds"])
    return {key: median(values) for key, values in seconds.items()}


def print_solvers(seconds: dict[tuple[str, str, str], float]) -> None:
    print("| Case | Scheme | µs | Times as fast as the first release | Peer | Peer, µs | Times as fast |\n|" + "---|" * 7)
    for (side, case, scheme), own in seconds.items():
        if side == "now":
            peer = "heyoka" if scheme.endswith("shooting") else "solve_bvp"
            peers_case, remark = (case, "") if case in CASES else ("one phase", ", one phase")
            theirs = seconds["peer", peers_case, peer]
            print(f"| {case} | `{scheme}` | {1e6 * own:.0f} | {seconds['first', case, scheme] / own:.1f} "
                  f"| {peer}{remark} | {1e6 * theirs:.0f} | {theirs / own:.2f} |")


def print_tables() -> None:
    print("\n| Work | µs a row | Times as fast as the first release |\n|---|---|---|")
    for work in tables.WORKS:
        own, first = tables.seconds(work, [binary.BINARY, FIRST / "target/release/isosphere"])
        print(f"| {work.name} | {1e6 * own / work.rows:.0f} | {first / own:.1f} |")


def main() -> None:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    seconds = measure_solvers()
    print_solvers(seconds)
    print_tables()

    print("\n| Work | Measured |\n|---|---|")
    warm = seconds["peer", "one phase", "solve_bvp"]
    solve_bvp = peers.measure(CASES["one phase"]).call_solve_bvp
    for view, name in [("solve", "view 1"), ("compare", "the five rows of view 2")]:
        frame, last, cold = binary.key_to_frame(view, solve_bvp)
        checks = f". The checks follow at {1e3 * last:.0f} ms" if view == "compare" else ""
        print(f"| From a key to {name} | {1e3 * frame:.1f} ms: {frame / warm:.2f} of a warm solve_bvp call, {frame / cold:.2f} of a cold one{checks} |")
    caloric = float(bench("caloric"))
    print(f"| The default case's caloric curve | {1e3 * caloric:.0f} ms: {caloric / warm:.1f} warm solve_bvp calls |")
    for row in map(json.loads, bench("fluids").splitlines()):
        print(f"| {row['fluid']} | {row['ratio']:.1f} times the time of van der Waals |")
    print(f"| The `ivp` crate's DOP853, over ours | {float(bench('integrator')):.1f} times the time |")
    os.sched_setaffinity(0, cores)
    steps = binary.bytes_per_step()
    print(f"| A step of N in view 1 at 120×36 | {median(steps):.0f} bytes; at most {max(steps)} |")
    print(f"| The dashboard's peak memory | {binary.dashboard_megabytes():.1f} MB |")
    print(f"| `batch`'s peak memory for 1e5 and 1e6 rows | {binary.batch_megabytes(10**5):.1f} and {binary.batch_megabytes(10**6):.1f} MB |")


if __name__ == "__main__":
    main()
