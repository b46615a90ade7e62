"""Whole runs of `batch` and `map`, from the start of the process to its end."""
import random
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

CRITICAL_T = {"vdw": 27 / 8, "cs": 10.601227057922799}


@dataclass(frozen=True)
class Work:
    name: str
    rows: int
    arguments: list[str]
    table: str = ""
    rounds: int = 5


def whole_range(rows: int) -> Work:
    """beta, N and T/Tc even in their logarithms."""
    chance, lines = random.Random(1), ["model,alpha,beta,N"]
    for _ in range(rows):
        model, beta = chance.choice(list(CRITICAL_T)), 10 ** chance.uniform(-9, -0.005)
        coldness, n = 10 ** chance.uniform(-1.3, 1.3), 10 ** chance.uniform(-2, 3)
        lines.append(f"{model},{coldness * CRITICAL_T[model] * beta},{beta},{n}")
    return Work("`batch`, a seeded sample of the whole range", rows, ["batch", "cases.csv"], "\n".join(lines))


def sweep(name: str, model: str, alpha: float, beta: float, rows: int) -> Work:
    lines = [f"{model},{alpha},{beta},{3 * (row + 1) / rows}" for row in range(rows)]
    return Work(f"`batch`, N from 0 to 3 for {name}", rows, ["batch", "cases.csv"], "\n".join(["model,alpha,beta,N", *lines]))


WORKS = [
    whole_range(2000),
    sweep("the one-phase fluid", "vdw", 0.1053, 0.0595, 10_000),
    sweep("the two-phase fluid", "vdw", 0.2341, 0.0595, 10_000),
    sweep("the hard spheres", "cs", 0, 1e-7, 1000),
    Work("The map in [On a cluster](cluster.md#a-map-of-fluids)", 201 * 150, ["map", "--alpha", "0:1:201", "--beta", "0.002:0.3:150"], rounds=1),
]


def seconds(work: Work, binaries: list[Path]) -> list[float]:
    """For each binary. They take turns."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "cases.csv").write_text(work.table)

        def run(binary: Path) -> float:
            start = time.perf_counter()
            subprocess.run([binary, *work.arguments, "--threads", "1"], cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
            return time.perf_counter() - start
        rounds = [[run(binary) for binary in binaries] for _ in range(work.rounds)]
    return [median(times) for times in zip(*rounds)]
