"""Write more-digits.json: equilibria by Taylor series in 45 digits, to judge errors of 1e-14.

It integrates S xi' = N xi gamma and gamma' = -3 xi - 2 gamma/eta, where S = dp/dxi, and solves gamma(1) = -1 for xi(0).
Each case gives a guess of xi(0), and of the saturated densities if it has a liquid core. It needs mpmath.
"""

import json
from pathlib import Path

from mpmath import findroot, log, mp, mpf, polyval

mp.dps = 45
TERMS = 40
SMALLEST_TERM = mpf(10) ** -32
RADII = [k / 100 for k in range(101)]
LATTICE_GAS = "1 + (1 - y)*ln(1 - y)/y - t*y"


def product(a, b, k):
    """Give the term of order k in the product of two series."""
    return mp.fdot(a[: k + 1], b[k::-1])


class Sphere:
    """Van der Waals' fluid, with S = 1/(1 - y)^2 - 2 alpha xi, or the lattice gas, which lacks the square."""

    def __init__(self, case):
        self.alpha, self.beta, self.n = (mpf(case[name]) for name in ("alpha", "beta", "N"))
        self.is_lattice = "helmholtz" in case

    def pressure_and_potential(self, xi):
        y = self.beta * xi
        repulsion = -log(1 - y) / self.beta if self.is_lattice else xi / (1 - y)
        potential = log(xi / (1 - y)) + (0 if self.is_lattice else 1 / (1 - y))
        return repulsion - self.alpha * xi**2, potential - 2 * self.alpha * xi

    def saturation(self, guess):
        def misfit(gas, liquid):
            return [a - b for a, b in zip(self.pressure_and_potential(gas), self.pressure_and_potential(liquid))]

        return list(findroot(misfit, guess))

    def series(self, eta, xi, gamma):
        """Give xi and gamma around eta, highest order first, and the step over which they hold."""
        xi, gamma, inverse, stiffness, slope = [xi], [gamma], [], [], []
        for k in range(TERMS):
            inverse.append((int(k == 0) + self.beta * mp.fdot(xi[1:], inverse[::-1])) / (1 - self.beta * xi[0]))
            stiffness.append((inverse[k] if self.is_lattice else product(inverse, inverse, k)) - 2 * self.alpha * xi[k])
            slope.append((self.n * product(xi, gamma, k) - mp.fdot(stiffness[1:], slope[::-1])) / stiffness[0])
            xi.append(slope[k] / (k + 1))
            if eta == 0:
                gamma.append(-3 * xi[k] / (k + 3))
            else:
                gamma.append(-(3 * eta * xi[k] + 3 * (xi[k - 1] if k else 0) + (k + 2) * gamma[k]) / (eta * (k + 1)))
        last = [(abs(terms[k]), k) for terms in (xi, gamma) for k in (TERMS - 1, TERMS) if terms[k]]
        return xi[::-1], gamma[::-1], min((SMALLEST_TERM / size) ** (mpf(1) / k) for size, k in last)

    def integrate(self, centre, saturated):
        """Give gamma(1), the interface, and xi at RADII."""
        eta, xi, gamma, interface, profile = mpf(0), centre, mpf(0), None, [centre]
        while eta < 1:
            of_xi, of_gamma, step = self.series(eta, xi, gamma)
            step = min(step, 1 - eta)
            xi = polyval(of_xi, step)
            if saturated and interface is None and xi < saturated[1]:
                step = findroot(lambda h, of_xi=of_xi: polyval(of_xi, h) - saturated[1], (0, step), "bisect", maxsteps=200)
                interface, xi = eta + step, saturated[0]
            profile += [polyval(of_xi, radius - eta) for radius in RADII if eta < radius <= eta + step]
            eta, gamma = eta + step, polyval(of_gamma, step)
        return gamma, interface, profile


def solved(case, number, centre, saturated=None):
    """Give the row of the equilibrium that is this one of its case, by rising central density."""
    sphere = Sphere(case)
    saturated = saturated and sphere.saturation(saturated)
    start = (mpf(centre), mpf(centre) * (1 + mpf("1e-12")))
    centre = findroot(lambda xi: sphere.integrate(xi, saturated)[0] + 1, start, tol=1e-50)
    _, interface, profile = sphere.integrate(centre, saturated)
    return {
        "case": case,
        "equilibrium": number,
        "eta_interface": interface and float(interface),
        "xi": [float(xi) for xi in profile],
    }


def van_der_waals(alpha, beta, n):
    return {"model": "van-der-waals", "alpha": alpha, "beta": beta, "N": n}


def main():
    beside_a_fold = van_der_waals(0.13374647194335568, 0.039986751726546574, 1.3541647572890103)
    tiny_core = {
        "model": "formula",
        "helmholtz": LATTICE_GAS,
        "alpha": 0.7514148254929446,
        "beta": 0.3676244289244598,
        "N": 0.004268165034772173,
    }
    rows = [
        solved(van_der_waals(0.2341, 0.0595, 0.9), 2, 11.945434, (1.8726, 10.0036)),
        solved(van_der_waals(0.2341, 0.0595, 0.9), 1, 2.0565309),
        solved(van_der_waals(0.1053, 0.0595, 3), 1, 12.201255),
        solved(van_der_waals(0, 0, 2.4), 2, 29.90599),
        solved(beside_a_fold, 2, 16.4662283),
        solved(beside_a_fold, 3, 16.4703318),
        solved(tiny_core, 2, 1.70263356316, (1.0175, 1.7026)),
        solved(tiny_core, 3, 1.70263501798, (1.0175, 1.7026)),
    ]
    Path(__file__).with_name("more-digits.json").write_text("[\n" + ",\n".join(map(json.dumps, rows)) + "\n]\n")


if __name__ == "__main__":
    main()
