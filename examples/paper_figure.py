"""Draws the main result of Giordano et al.: helium's liquid core, which gets denser as gravity gets stronger.

It writes liquid-core.svg, which is their Fig. 23, and prints the size of each core.
"""

import isosphere

# Van der Waals' helium at 4.5 K and a mean density of 10 kg/m³.
ALPHA, BETA = 0.2341, 0.0595
GRAVITIES = [0.9, 1.5, 2, 3]


def main():
    print("N     radius of the core    its share of the mass")
    for n in GRAVITIES:
        core = isosphere.solve(alpha=ALPHA, beta=BETA, N=n).stable
        print(f"{n:<6}{core.eta_interface:<22.4f}{core.liquid_mass_fraction:.4f}")

    # A pin adds another case to the chart.
    first, *others = GRAVITIES
    found = isosphere.solve(alpha=ALPHA, beta=BETA, N=first, pin=[f"vdw:{ALPHA}:{BETA}:{n}" for n in others])
    found.plot("liquid-core.svg", alone=True)


if __name__ == "__main__":
    main()
