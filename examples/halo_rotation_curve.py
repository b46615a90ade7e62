"""What is the rotation curve of a galaxy's halo, if its dark matter is a gas of fermions?

One mass in one radius has several equilibria. The program prints the speed of a circular orbit in two of them: a
smooth halo, and a halo around a degenerate core. It draws the second in rotation-curve.svg.
"""

import isosphere
import numpy

RADIUS = 20_000  # parsecs


def halos():
    """At 130 K these particles move at about 140 km/s along each axis, as they would in a galaxy like ours."""
    return isosphere.solve(
        model="fermi", particle_mass="50 keV", temperature="130 K", mass="2e11 Msun", radius=f"{RADIUS} pc"
    )


def speeds(equilibrium, parsecs):
    """In km/s."""
    return equilibrium.at(parsecs / RADIUS).circular_speed_si / 1000


def main():
    found = halos()
    # They come by rising central density, and the fourth is the first again with a core at its centre.
    smooth, cored = found.equilibria[0], found.equilibria[3]
    parsecs = numpy.geomspace(RADIUS / 1e9, RADIUS, 10)
    print("radius (pc)   smooth (km/s)   with a core (km/s)")
    for radius, first, second in zip(parsecs, speeds(smooth, parsecs), speeds(cored, parsecs), strict=True):
        print(f"{radius:<14g}{first:<16.1f}{second:.1f}")
    print(f"In a heat bath the smooth halo is {smooth.stability}, and the one with a core is {cored.stability}.")
    found.plot("rotation-curve.svg", quantity="circular_speed", equilibrium=4, alone=True, log_x=True)


if __name__ == "__main__":
    main()
