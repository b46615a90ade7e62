"""Writes the two simulated tables in examples/, from the independent model in fitting.py."""

from pathlib import Path

import numpy

from fitting import KPC, SUN, G, column_density, halo_speed_squared

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def write(name, about, columns):
    lines = [f"# {about}", ",".join(columns)]
    lines += [",".join(f"{value:.2f}" for value in row) for row in zip(*columns.values(), strict=True)]
    (EXAMPLES / name).write_text("\n".join(lines) + "\n")


def cloud(random):
    radii, errors = numpy.linspace(3, 120, 40), numpy.full(40, 0.3)
    speed = numpy.sqrt(4 * numpy.pi * G) * 100 / 6.9
    peak = column_density(numpy.zeros(1), 1, speed, 100)[0]
    seen = 30 * column_density(radii, 1, speed, 100, beam=20) / peak
    write(
        "simulated-cloud.csv",
        "Simulated: an Emden radius of 6.9 and a radius of 100 arcsec and a peak of 30 mag in a beam of 20 arcsec",
        {"radius (arcsec)": radii, "extinction (mag)": random.normal(seen, errors), "error": errors},
    )


def galaxy(random):
    radii, errors = numpy.linspace(0.5, 10, 20), numpy.full(20, 1.5)
    stars = G * 2e9 * SUN / KPC * radii**2 / (radii**2 + 2**2) ** 1.5

    def pull(radius):
        return G * 2e9 * SUN * radius**2 / (radius**2 + (2 * KPC) ** 2) ** 1.5

    halo = halo_speed_squared(radii * KPC, 0.04 * SUN / (KPC / 1e3) ** 3, 55e3, pull)
    write(
        "simulated-galaxy.csv",
        "Simulated: a halo of 0.04 Msun/pc3 and 55 km/s that feels a Plummer sphere of stars",
        {
            "radius (kpc)": radii,
            "circular_speed (km/s)": random.normal(numpy.sqrt(halo + stars) / 1e3, errors),
            "error": errors,
            "background_speed (km/s)": numpy.sqrt(stars) / 1e3,
        },
    )


if __name__ == "__main__":
    cloud(numpy.random.default_rng(68))
    galaxy(numpy.random.default_rng(154))
