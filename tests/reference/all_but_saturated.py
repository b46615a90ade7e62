"""Writes all-but-saturated.json: eta* to 50 digits' arithmetic, where the mean density is within rounding of saturation.

The core is tiny and gravity faint, so the gas lies at phi* - N eta^2/2, and its mean density is below the saturated
one by 0.3 N dxi/dphi. The core holds what the gas leaves of the mass. What this omits is of relative order eta*^2.
"""
import json
from math import ulp
from pathlib import Path

from mpmath import cbrt, findroot, log, mp, mpf

mp.dps = 50
BETA = 0.0595
beta = mpf(BETA)


def coexistence(alpha):
    p = lambda xi: xi / (1 - beta * xi) - alpha * xi**2
    phi = lambda xi: log(xi / (1 - beta * xi)) + 1 / (1 - beta * xi) - 2 * alpha * xi
    return findroot(lambda gas, liquid: (p(gas) - p(liquid), phi(gas) - phi(liquid)), (1, 11.4))


def interface(alpha, n):
    gas, liquid = coexistence(mpf(alpha))
    response = gas / (1 / (1 - beta * gas) ** 2 - 2 * mpf(alpha) * gas)
    volume = (1 - gas + mpf("0.3") * mpf(n) * gas * response) / (liquid - gas)
    return float(cbrt(volume)) if volume > 0 else 0.0


alpha = float(findroot(lambda alpha: coexistence(alpha)[0] - 1, (0.267, 0.268)))
rows = []
for steps in (-2, -1, 0, 1, 2, 3, 10, 1000):
    near = alpha + steps * ulp(alpha)
    rows += [{"alpha": near, "beta": BETA, "N": n, "eta_interface": interface(near, n)} for n in (0, 1e-24, 1e-18, 1e-14)]
Path(__file__).with_name("all-but-saturated.json").write_text("[\n" + ",\n".join(map(json.dumps, rows)) + "\n]\n")
