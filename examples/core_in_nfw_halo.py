"""Which isothermal cores fit inside an NFW halo?

In the isothermal Jeans model, self-interacting dark matter is isothermal inside a radius r₁, and keeps its NFW profile
outside. So the core's mass and the density at its edge are known, but its temperature is not. The program lists the
cores, finds the r₁ at which the two merge, and then lets a galaxy pull on them.
"""

from math import log1p, pi

import isosphere

DENSITY = 1e7  # ρ_s, in M☉/kpc³
SCALE = 20.0  # r_s, in kpc


def cores(x, **galaxy):
    """All that match the halo at r₁ = x r_s."""
    mass = 4 * pi * DENSITY * SCALE**3 * (log1p(x) - x / (1 + x))
    edge = DENSITY / (x * (1 + x) ** 2)
    return isosphere.solve(mass=f"{mass} Msun", radius=f"{x * SCALE} kpc", wall_density=f"{edge} Msun/kpc3", **galaxy)


def merger(with_two=3.0, with_none=5.0):
    """By bisection."""
    while with_none - with_two > 1e-7:
        middle = (with_two + with_none) / 2
        with_two, with_none = (middle, with_none) if len(cores(middle)) else (with_two, middle)
    return with_two


def show(title, x, found):
    print(title)
    mean = 3 * (log1p(x) - x / (1 + x)) / x**3
    for core in found:
        print(f"  ρ(0) = {core.xi_centre * mean:.7g} ρ_s, with a dispersion of {core.sound_speed_si / 1000:.1f} km/s")


def main():
    show("The cores with r₁ = 3 r_s:", 3, cores(3))
    print(f"They merge at r₁ = {merger():.6f} r_s. Beyond that there is none.")
    stars = {"background": "hernquist", "background_mass": "1e10 Msun", "background_radius": "3 kpc"}
    show("The same around a galaxy of 1e10 M☉:", 3, cores(3, **stars))


if __name__ == "__main__":
    main()
