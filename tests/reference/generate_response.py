"""Writes response.json beside this file, from response.py's shooting for each oscillation."""
from multiprocessing import Pool
from pathlib import Path

from generate import case, save
from response import describe
from sphere import Fluid, solve

CASES = {
    Fluid(): (1, 2.3, 2.5),
    Fluid(0.1053, 0.0595): (0.5, 3),
    Fluid(0.2341, 0.0595): (0.5, 0.7, 0.9, 3),
    Fluid(0.2, 0.0595): (1.2,),
    Fluid(0.27, 0.0595): (0.1,),
    Fluid(2.8, 0.7): (1, 5),
    Fluid(0, 0.0012): (1.597,),
    Fluid(0.75, 0.0595, "cs"): (1,),
}


def rows_of(item):
    fl, ns = item
    return [{"case": case(fl) | {"N": n}, "equilibria": [describe(fl, e) for e in solve(fl, n)]} for n in ns]


if __name__ == "__main__":
    with Pool() as pool:
        parts = pool.map(rows_of, CASES.items(), chunksize=1)
    save([row for part in parts for row in part], Path(__file__).with_name("response.json"))
