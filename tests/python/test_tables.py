"""Seeded tables of clouds in random units, as astropy and pandas write them.

Each must give the N that astropy's own conversion gives, or be refused with its cause. ISOSPHERE_CASES sets how many.
"""

import csv
import io
import os
import random
import warnings
from pathlib import Path

import astropy.constants
import astropy.table
import astropy.units as u
import numpy
import pandas
import pytest
from conftest import run

CASES = int(os.environ.get("ISOSPHERE_CASES", "40"))
MOLAR_MASS = 2.33 * u.g / u.mol
PARTICLE = MOLAR_MASS / astropy.constants.N_A
GAS = ["--model=perfect", "--molar-mass=2.33 g/mol"]

KNOWN = {
    "radius": ["m", "km", "cm", "pc", "kpc", "AU", "lyr", "solRad", "earthRad", "jupiterRad", "1000 AU", "dex(pc)"],
    "mass": ["kg", "g", "solMass", "earthMass", "jupiterMass", "1000 solMass", "1e30 kg", "dex(solMass)"],
    "density": ["kg/m3", "g/cm3", "cm-3", "m-3", "1e4 cm-3", "solMass/pc3", "2.5e-20 g/cm3", "mol/l", "dex(cm-3)"],
    "temperature": ["K", "mK", "uK", "deg_C", "eV", "10 K", "dex(K)"],
}
UNKNOWN = {"radius": ["Angstrom", "lsec"], "mass": ["M_e"], "density": ["M_p/cm3"], "temperature": ["Ry"]}


def in_unit(quantity, unit):
    if unit.is_equivalent(u.m**-3):
        return (quantity / PARTICLE).to_value(unit)
    if unit.is_equivalent(u.mol / u.m**3):
        return (quantity / MOLAR_MASS).to_value(unit)
    return quantity.to_value(unit, u.temperature() + u.temperature_energy())


class Clouds:
    """A table with its columns in any order, and the N of each row."""

    def __init__(self, seed):
        self.random = pick = random.Random(seed)
        rows = pick.randint(1, 4)
        # Below N = 1.84 each cloud has one equilibrium, and so one row of the output.
        radius, temperature, self.n = (
            numpy.array([pick.uniform(*span) for _ in range(rows)]) for span in [(0.02, 0.5), (8, 30), (0.1, 1.8)]
        )
        radius, temperature = radius * u.pc, temperature * u.K
        mass = self.n * radius * astropy.constants.R * temperature / (MOLAR_MASS * astropy.constants.G)
        sizes = {"radius": radius, "mass": mass.si, "density": (mass / (4 / 3 * numpy.pi * radius**3)).si}
        inputs = dict(pick.sample(list(sizes.items()), 2)) | {"temperature": temperature}
        unknown = pick.choice(list(inputs)) if pick.random() < 0.1 else None
        columns = []
        for name, quantity in inputs.items():
            unit = u.Unit(pick.choice((UNKNOWN if name == unknown else KNOWN)[name]))
            values = [float(f"{each:.{pick.randint(9, 15)}g}") for each in in_unit(quantity, unit)]
            columns.append(astropy.table.Column(values, name, unit=unit))
        self.inputs = list(columns)
        self.has_unknown_unit = unknown is not None
        self.style = pick.choice(["generic", "generic", "cds", "fits", "vounit", "unicode", "latex_inline"])
        others = [
            astropy.table.Column([pick.choice(["B68", "L1544", "TMC-1C"]) for _ in range(rows)], "name"),
            astropy.table.Column(range(1, rows + 1), "Seq"),
            astropy.table.Column([pick.randint(100, 900) for _ in range(rows)], "heliocentric_distance", unit="pc"),
            astropy.table.Column([pick.randint(1, 9) / 10 for _ in range(rows)], "v", unit="km/s"),
        ]
        columns += pick.sample(others, pick.randint(0, len(others)))
        pick.shuffle(columns)
        self.table = astropy.table.Table(columns)

    def unit_text(self, unit):
        try:
            return "" if unit is None else unit.to_string("generic" if isinstance(unit, u.DexUnit) else self.style)
        except ValueError:
            return str(unit)

    def unit_texts(self):
        return [self.unit_text(column.unit) for column in self.table.itercols()]

    def may_be_refused(self):
        """A row of units such as "1000 AU, 10 K" could also be a cloud."""
        has_scale = [(str(each.unit)[0] + self.unit_text(each.unit)[0]) for each in self.inputs]
        return self.has_unknown_unit or all(any(map(str.isdigit, starts)) for starts in has_scale)

    def with_units_in_names(self):
        """For the formats that have no place for units."""
        form = self.random.choice(["{} ({})", "{} [{}]", "{}({})"])
        pairs = zip(self.table.colnames, self.unit_texts(), strict=True)
        names = [form.format(name, unit) if unit else name for name, unit in pairs]
        return astropy.table.Table([column.data for column in self.table.itercols()], names=names)

    def frame(self):
        return self.with_units_in_names().to_pandas()

    def frame_with_row_of_units(self):
        frame = self.table.to_pandas()
        frame.columns = pandas.MultiIndex.from_arrays([self.table.colnames, self.unit_texts()])
        return frame


def written(table, form, **options):
    text = io.StringIO()
    table.write(text, format=f"ascii.{form}", **options)
    return text.getvalue()


def as_qdp(table):
    table.write("table.qdp", format="ascii.qdp", overwrite=True)
    return Path("table.qdp").read_text()


def behind_marks(clouds):
    """As numpy.savetxt writes a header of two lines."""
    lines = written(clouds.table, "tab").splitlines()
    return "\n".join([f"# {lines[0]}", "# " + "\t".join(unit or "-" for unit in clouds.unit_texts()), *lines[1:]])


WITH_UNITS = {"header_rows": ["name", "unit"]}
WITH_TYPES = {"header_rows": ["name", "dtype", "unit"]}
WRITERS = {
    "ecsv": lambda clouds: written(clouds.table, "ecsv"),
    "ecsv with commas": lambda clouds: written(clouds.table, "ecsv", delimiter=","),
    "ecsv of quantities": lambda clouds: written(astropy.table.QTable(clouds.table), "ecsv"),
    "ipac": lambda clouds: written(clouds.table, "ipac"),
    "latex": lambda clouds: written(clouds.table, "latex"),
    "aastex": lambda clouds: written(clouds.table, "aastex"),
    "pprint": lambda clouds: "\n".join(clouds.table.pformat(max_width=-1)),
    "pprint with types": lambda clouds: "\n".join(clouds.table.pformat(max_width=-1, show_dtype=True)),
    "fixed_width": lambda clouds: written(clouds.table, "fixed_width", **WITH_UNITS),
    "fixed_width with types": lambda clouds: written(clouds.table, "fixed_width", **WITH_TYPES),
    "fixed_width_two_line": lambda clouds: written(clouds.table, "fixed_width_two_line", **WITH_UNITS),
    "rst": lambda clouds: written(clouds.table, "rst", **WITH_UNITS),
    **{
        f"{form} with units in names": lambda clouds, form=form: written(clouds.with_units_in_names(), form)
        for form in ["basic", "csv", "tab", "rdb", "commented_header", "fixed_width", "rst", "latex", "aastex"]
    },
    "qdp": lambda clouds: as_qdp(clouds.with_units_in_names()),
    "comments": behind_marks,
    "to_csv": lambda clouds: clouds.frame().to_csv(),
    "to_csv with decimal commas": lambda clouds: clouds.frame().to_csv(sep=";", decimal=",", index=False),
    "to_csv with a row of units": lambda clouds: clouds.frame_with_row_of_units().to_csv(),
    "to_csv with tabs": lambda clouds: clouds.frame_with_row_of_units().to_csv(sep="\t", index=False),
    "to_csv with spaces": lambda clouds: clouds.frame_with_row_of_units().to_csv(sep=" ", index=False),
    "to_string": lambda clouds: clouds.frame().to_string(float_format=str),
    "to_string with a row of units": lambda clouds: clouds.frame_with_row_of_units().to_string(float_format=str),
    "to_markdown": lambda clouds: "```\n" + clouds.frame().to_markdown(floatfmt=".15g") + "\n```",
}


def fault_in_reading(text, clouds, *flags):
    Path("table.txt").write_text(text)
    ran = run("batch", "table.txt", *GAS, *flags, "--fields=N,status")
    rows = list(csv.DictReader(io.StringIO(ran.stdout)))
    solved = [float(row["N"]) for row in rows if row["status"] in ("ok", "none")]
    if ran.returncode == 0 and solved == pytest.approx(list(clouds.n), rel=1e-6):
        return None
    if clouds.may_be_refused() and ran.returncode == 2 and not solved and "unit" in ran.stderr:
        return None
    return f"{'WRONG' if solved else 'refused'}:\n{text}\n{ran.stdout}{ran.stderr}"


@pytest.mark.parametrize("writer", WRITERS)
def test_a_table_gives_the_clean_result_unless_a_unit_is_unknown_or_in_doubt(writer):
    warnings.simplefilter("ignore")
    every = (Clouds(f"{writer} {seed}") for seed in range(CASES))
    faults = [fault for clouds in every if (fault := fault_in_reading(WRITERS[writer](clouds), clouds))]
    assert not faults, f"{len(faults)} tables, such as " + min(faults)


@pytest.mark.parametrize("writer", ["ecsv", "ipac", "latex", "aastex", "pprint", "comments", "to_csv with tabs"])
def test_new_names_keep_the_units_of_the_old(writer):
    warnings.simplefilter("ignore")
    faults = []
    for seed in range(CASES):
        clouds = Clouds(f"renamed {writer} {seed}")
        names = ",".join(clouds.table.colnames)
        for ours, theirs in {"radius": "Robs", "mass": "Mcore", "density": "nH2", "temperature": "Tdust"}.items():
            if ours in clouds.table.colnames:
                clouds.table.rename_column(ours, theirs)
        faults.append(fault_in_reading(WRITERS[writer](clouds), clouds, f"--columns={names}"))
    assert not any(faults), min(filter(None, faults))
