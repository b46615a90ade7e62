"""Fits the Fermi gas's functions of density, and writes the values that test the fit. Needs mpmath.

It writes src/fluid/models/fermi_fit.txt, whose layout fermi.rs describes, and fermi-dirac.csv beside this file.
"""
from functools import cache
from pathlib import Path

import mpmath as mp

mp.mp.dps = 40
TERMS = 22
EDGES = [0] + [2**k for k in range(9)]
OVERHANG = mp.mpf("0.15")  # of a piece's half-width: a power series may reach a little past its piece


def integral(order, psi):
    """F_j(psi) over Gamma(j + 1), which is -Li_(j+1)(-exp(psi))."""
    return -mp.re(mp.polylog(mp.mpf(order) + 1, -mp.exp(psi)))


@cache
def at_density(y):
    """dp/dxi, Z and the entropy, where F_1/2 = y."""
    psi = mp.log(y) + y / 3 if y < 3 else (3 * mp.sqrt(mp.pi) * y / 4) ** (mp.mpf(2) / 3)
    for _ in range(40):
        step = mp.log(integral(0.5, psi) / y) * integral(0.5, psi) / integral(-0.5, psi)
        psi -= step
        if abs(step) < mp.mpf(10) ** -32 * max(1, abs(psi)):
            break
    z = integral(1.5, psi) / y
    return y / integral(-0.5, psi), z, 5 * z / 2 - psi


def thin(y):
    """What each has over the perfect gas's, over y."""
    stiffness, z, entropy = at_density(y)
    return (stiffness - 1) / y, (z - 1) / y, (entropy + mp.log(y) - 2.5) / y


def dense(w):
    """Each over its power of y, with w = (256/y)^(4/3)."""
    y = EDGES[-1] / w ** mp.mpf(0.75)
    stiffness, z, entropy = at_density(y)
    power = y ** (mp.mpf(2) / 3)
    return stiffness / power, z / power, entropy * power


def fit(function, low, high):
    """For each of the three, the coefficients of a polynomial in s, which runs from -1 at `low` to 1 at `high`."""
    first = -1 if low == 0 else -1 - OVERHANG
    nodes = [first + (1 + OVERHANG - first) * (1 + mp.cos(mp.pi * (k + 0.5) / TERMS)) / 2 for k in range(TERMS)]
    values = [function(low + (high - low) * (s + 1) / 2) for s in nodes]
    powers = mp.matrix([[s**k for k in range(TERMS)] for s in nodes])
    return [mp.lu_solve(powers, mp.matrix([row[which] for row in values])) for which in range(3)]


if __name__ == "__main__":
    here = Path(__file__).parent
    pieces = [fit(thin, mp.mpf(low), mp.mpf(high)) for low, high in zip(EDGES, EDGES[1:])] + [fit(dense, mp.mpf(0), mp.mpf(1))]
    lines = ["// Written by tests/reference/fermi_dirac.py.", "["]
    for piece in pieces:
        lines += ["    ["] + ["        [" + ", ".join(repr(float(c)) for c in terms) + "]," for terms in piece] + ["    ],"]
    (here / "../../src/fluid/models/fermi_fit.txt").write_text("\n".join(lines + ["]\n"]))

    places = [-40, -20, -10] + [k / 4 for k in range(-24, 48)] + list(range(12, 60)) + [100, 1e3, 1e5, 1e8]
    rows = [",".join(repr(float(value)) for value in [psi] + [integral(j, mp.mpf(psi)) for j in (-0.5, 0.5, 1.5)]) for psi in places]
    (here / "fermi-dirac.csv").write_text("\n".join(["psi,F_minus_half,F_half,F_three_halves"] + rows) + "\n")
