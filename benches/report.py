"""Measures isosphere and its peers in one run, and prints the tables of docs/performance.md. Start it with run.sh."""
import json
import os
import subprocess
from collections import defaultdict
from statistics import median

import binary
import peers

ROUNDS = 3
CASES = {"one phase": peers.Case(0.1053, 3, (11.5, 12.8), False), "two phases": peers.Case(0.2341, 3, (13.5, 15), True)}


def bench(name: str) -> str:
    return subprocess.run(["cargo", "bench", "--quiet", "--locked", "--bench", name], check=True, capture_output=True, text=True).stdout


def measure_solvers() -> dict[tuple, float]:
    """Seconds by (alpha, solver, tol). The rounds alternate between the sides, so that both meet the same machine."""
    seconds = defaultdict(list)
    for _ in range(ROUNDS):
        timings = {case.alpha: peers.measure(case) for case in CASES.values()}
        for alpha, timing in timings.items():
            seconds[alpha, "heyoka", None].append(timing.heyoka)
            seconds[alpha, "solve_bvp", None].append(timing.solve_bvp)
        for row in map(json.loads, bench("solve").splitlines()):
            assert abs(row["xi_centre"] / timings[row["alpha"]].exact - 1) <= peers.ACCURACY, row
            seconds[row["alpha"], row["scheme"], row["tol"]].append(row["seconds"])
    return {key: median(values) for key, values in seconds.items()}


def main() -> None:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    seconds = measure_solvers()
    print("| Case | Scheme | Peer | Peer, µs | tol 1e-9, µs | Times faster | tol 1e-10, µs | Times faster |\n|" + "---|" * 8)
    for name, case in CASES.items():
        for scheme in ["p-shooting", "p-bvp", "m1-bvp", "m2"]:
            peer = "heyoka" if scheme == "p-shooting" else "solve_bvp"
            theirs, ours = seconds[case.alpha, peer, None], [seconds[case.alpha, scheme, tol] for tol in (1e-9, 1e-10)]
            print(f"| {name} | `{scheme}` | {peer} | {1e6 * theirs:.0f} |" + "".join(f" {1e6 * own:.0f} | {theirs / own:.2f} |" for own in ours))

    print("\n| Work | Measured |\n|---|---|")
    solve_bvp = peers.measure(CASES["one phase"]).call_solve_bvp
    for tolerance in ["1e-9", "1e-10"]:
        frame, checks, call = binary.key_to_frame(tolerance, solve_bvp)
        print(f"| From a key to the five schemes in Compare, tol {tolerance} | {1e3 * frame:.1f} ms: {frame / call:.2f} of a one-phase solve_bvp call. The checks follow at {1e3 * checks:.0f} ms |")
    caloric = float(bench("caloric"))
    print(f"| The default case's caloric curve | {1e3 * caloric:.0f} ms: {caloric / seconds[0.1053, 'solve_bvp', None]:.1f} one-phase solve_bvp calls |")
    print(f"| The `ivp` crate's DOP853, over ours | {float(bench('integrator')):.1f} times the time |")
    os.sched_setaffinity(0, cores)
    steps = binary.bytes_per_step()
    print(f"| A step of N in view 1 at 120×36 | {median(steps):.0f} bytes; at most {max(steps)} |")
    print(f"| The dashboard's peak memory | {binary.dashboard_megabytes():.1f} MB |")
    print(f"| `batch`'s peak memory for 1e5 and 1e6 rows | {binary.batch_megabytes(10**5):.1f} and {binary.batch_megabytes(10**6):.1f} MB |")


if __name__ == "__main__":
    main()
