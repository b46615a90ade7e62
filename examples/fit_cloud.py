"""Fits a Bonnor-Ebert sphere to a cloud's column density, to find its central density and its radius.

The observation is made up, from a known cloud with noise added, so that the fit can be seen to recover it.
It needs SciPy.
"""

import isosphere
import numpy
from scipy.optimize import curve_fit

AU = 1.495978707e11  # metres
# Molecules in a cubic centimetre at the centre, and the radius in AU. They are about those of Barnard 68.
TRUTH = numpy.array([2.4e5, 12_500])
# The distances from the cloud's centre at which it is observed, in AU. Some lie beyond its edge.
OFFSETS = numpy.linspace(0, 15_000, 60)
# In kg/m², which is about 1.5 % of the column through the centre.
NOISE = 0.02


def cloud(central_density, radius):
    found = isosphere.solve(
        model="perfect",
        molar_mass="2.33 u",
        temperature="16 K",
        central_density=f"{central_density} cm-3",
        radius=radius * AU,
    )
    # The same mass in the same radius may have other equilibria. This is the one with our centre.
    return found.given


def column_density(offsets, central_density, radius):
    """In kg/m². It is zero at the edge, and so beyond it."""
    return cloud(central_density, radius).at(numpy.minimum(offsets / radius, 1)).column_density_si


def observe():
    return column_density(OFFSETS, *TRUTH) + numpy.random.default_rng(68).normal(0, NOISE, OFFSETS.size)


def fit(observed):
    """The central density and the radius, and their standard errors."""
    guess = [1e5, 9_000]
    best, covariance = curve_fit(
        column_density, OFFSETS, observed, guess, sigma=NOISE, absolute_sigma=True, bounds=(1e3, 1e7), x_scale=guess
    )
    return best, numpy.sqrt(numpy.diag(covariance))


if __name__ == "__main__":
    best, errors = fit(observe())
    for name, value, error, truth in zip(["central density (cm-3)", "radius (AU)"], best, errors, TRUTH, strict=True):
        print(f"{name}: {value:.0f} +- {error:.0f}, and the true value is {truth:.0f}")
    found = cloud(*best)
    verdict = "unstable" if found.unstable_modes_fixed_pressure else "stable"
    print(f"Its Emden radius is {found.emden_radius:.2f}, so under the pressure around it the cloud is {verdict}.")
