"""Measures isosphere and its peers in one run, and prints the tables of docs/performance.md.

Start it with run.sh.
"""
import json
import os
import subprocess
from pathlib import Path
from statistics import median

import binary
import peers
import tables

ROUNDS = 7
ROOT = Path(__file__).resolve().parent.parent
SCHEMES = ["p-shooting", "p-bvp", "m1-shooting", "m1-bvp", "m2"]
CASES = {"one phase": peers.Case(0.1053, 3, (11.5, 12.8), False), "two phases": peers.Case(0.2341, 3, (13.5, 15), True)}
SOLVES = [(case, scheme) for case in [*CASES, "three equilibria"] for scheme in SCHEMES] + [("seven equilibria", "p-shooting")]


def bench(name: str, project: Path = ROOT, only: str = "") -> str:
    command = ["cargo", "bench", "--quiet", "--locked", "--bench", name]
    environment = {**os.environ, "ISOSPHERE_BENCH": only}
    return subprocess.run(command, cwd=project, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout


def waits(project: Path = ROOT, only: str = "") -> dict[str, float]:
    """The seconds that each takes, by its name."""
    rows = (line.split("\t") for line in bench("waits", project, only).splitlines())
    return {name: float(seconds) for seconds, name in rows}


def print_solver(case: str, scheme: str, timings: dict[str, peers.Timing]) -> None:
    """A shared machine changes its speed within seconds, so each ratio is of two neighbours in time."""
    timing = timings.get(case, timings["one phase"])
    peer, call = ("heyoka", timing.call_heyoka) if scheme.endswith("shooting") else ("solve_bvp", timing.call_solve_bvp)
    own, over_peer = [], []
    for _ in range(ROUNDS):
        now = json.loads(bench("solve", only=f"{case}: {scheme}"))
        assert case not in timings or abs(now["xi_centre"] / timing.exact - 1) <= peers.ACCURACY, now
        own.append(now["seconds"])
        over_peer.append(peers.median_seconds(call) / now["seconds"])
    remark = "" if case in timings else " on one phase"
    print(f"| {case} | `{scheme}` | {1e6 * median(own):.0f} | {median(over_peer):.2f} | {peer}{remark} |")


def print_solvers(timings: dict[str, peers.Timing]) -> None:
    print("| Case | Scheme | µs | Times as fast as its peer | Peer |\n|" + "---|" * 5)
    for case, scheme in SOLVES:
        print_solver(case, scheme, timings)


def print_tables() -> None:
    print("\n| Work | µs a row |\n|---|---|")
    for work in tables.WORKS:
        [seconds] = tables.seconds(work, [binary.BINARY])
        print(f"| {work.name} | {1e6 * seconds / work.rows:.0f} |")


def main() -> None:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    timings = {name: peers.measure(case) for name, case in CASES.items()}
    print_solvers(timings)
    print_tables()

    solve_bvp = timings["one phase"].call_solve_bvp
    warm = median(peers.median_seconds(solve_bvp) for _ in range(ROUNDS))
    print("\n| Wait | ms | Warm solve_bvp calls |\n|---|---|---|")
    for name, seconds in waits().items():
        print(f"| {name} | {1e3 * seconds:.0f} | {seconds / warm:.1f} |")

    print("\n| Work | Measured |\n|---|---|")
    for view, name in [("solve", "view 1"), ("compare", "the five rows of view 2")]:
        frame, last, cold = binary.key_to_frame(view, solve_bvp)
        checks = f". The checks follow at {1e3 * last:.0f} ms" if view == "compare" else ""
        print(f"| From a key to {name} | {1e3 * frame:.1f} ms: {frame / warm:.2f} of a warm solve_bvp call, {frame / cold:.2f} of a cold one{checks} |")
    print(f"| The default case's phase diagram | {float(bench('phases')):.1f} times the time of its caloric curve |")
    for row in map(json.loads, bench("fluids").splitlines()):
        print(f"| {row['fluid']} | {row['ratio']:.1f} times the time of {row['against']} |")
    halo = median(float(bench("halo")) / peers.median_seconds(solve_bvp) for _ in range(ROUNDS))
    print(f"| A halo's five equilibria (β = 1e-15, N = 2.1) | {halo:.2f} of a warm solve_bvp call |")
    *rows, galaxy = map(json.loads, bench("background").splitlines())
    for row in rows:
        print(f"| In a background: {row['case']} | {row['ratio']:.1f} times the time without it |")
    print(f"| Every core of a halo around a galaxy, from its wall density | {galaxy / peers.median_seconds(solve_bvp):.1f} warm solve_bvp calls |")
    for row in map(json.loads, bench("real_units").splitlines()):
        print(f"| Rows of `batch` in real units, {row['rows']} | {row['ratio']:.2f} times the time of the same rows in pure numbers |")
    for row in map(json.loads, bench("pressure").splitlines()):
        print(f"| Rows of `batch` under a pressure: {row['rows']} | {row['ratio']:.1f} times the time inside a rigid wall |")
    print(f"| The Runge–Kutta integrator of the `ivp` crate, compared with our own | {float(bench('integrator')):.1f} times the time |")
    os.sched_setaffinity(0, cores)
    steps = binary.bytes_per_step()
    print(f"| What one step of N sends to the terminal, in view 1 at 120×36 | {median(steps):.0f} bytes, and at most {max(steps)} |")
    print(f"| The dashboard's peak memory | {binary.dashboard_megabytes():.1f} MB |")
    print(f"| `batch`'s peak memory for 1e5 and 1e6 rows | {binary.batch_megabytes(10**5):.1f} and {binary.batch_megabytes(10**6):.1f} MB |")
    print(f"| The same with another background in each row | {binary.batch_megabytes(10**5, True):.1f} and {binary.batch_megabytes(10**6, True):.1f} MB |")


if __name__ == "__main__":
    main()
