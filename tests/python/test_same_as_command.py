"""Python gives what the command gives, to the last digit and the last word."""

import csv
import io
import random
from pathlib import Path

import isosphere
import numpy
import pytest
from conftest import flags, json_of_command, run, without_times


def seeded_inputs(seed):
    chance = random.Random(seed)

    def between(low, high):
        return low * (high / low) ** chance.random()

    beta = between(1e-3, 0.3)
    pure = {"alpha": beta * between(1, 6), "beta": beta, "N": between(0.05, 10)}
    cloud = {"model": "perfect", "molar_mass": "2.33 u", "temperature": between(8, 30)}
    return [
        pure,
        pure | {"model": "cs", "scheme": chance.choice(["p-bvp", "m1-shooting", "m1-bvp", "m2"])},
        pure | {"model": "pr", "acentric": between(0.01, 0.9), "tol": 1e-7},
        pure | {"compressibility": "1/(1 - y) - t*y", "points": 7, "observables": True},
        {"model": "fermi", "beta": beta, "N": between(0.5, 3)},
        {"gas": "CO2", "temperature": between(250, 350), "density": between(5, 300), "radius": between(1e5, 3e6)},
        cloud | {"radius": "12500 AU", "emden_radius": between(1, 12)},
        cloud | {"mass": "1 Msun", "wall_pressure": f"{between(1e4, 1e5)} K/cm3"},
    ][seed % 8]


@pytest.mark.parametrize("seed", range(64))
def test_a_seeded_solve_has_the_commands_json(seed):
    inputs = seeded_inputs(seed)
    assert without_times(isosphere.solve(**inputs).to_dict()) == json_of_command("solve", inputs)


@pytest.mark.parametrize(
    ("command", "inputs"),
    [
        ("solve", {"alpha": 0.2341, "beta": 0.0595, "N": 0.7, "energy": 0.1}),
        ("compare", {"preset": "three-equilibria", "within": 1e-8}),
        ("phases", {"gas": "nitrogen", "temperature": 110, "density": 40, "to": "200 K"}),
        ("saturation", {"gas": "water", "model": "pr", "temperature": "600 K", "density": 20}),
        ("curve", {"preset": "paper", "max_n": 2}),
        ("curve", {"preset": "three-equilibria", "along": "temperature", "from_": 0.9, "to": 1.2}),
        ("curve", {"preset": "three-equilibria", "along": "volume"}),
        ("curve", {"preset": "three-equilibria", "along": "mass", "wall_pressure": 0.6, "to": 3}),
    ],
)
def test_the_other_questions_have_the_commands_json(command, inputs):
    assert without_times(getattr(isosphere, command)(**inputs).to_dict()) == json_of_command(command, inputs)


def assert_attributes_are(part, expected):
    if isinstance(expected, dict):
        for name, value in expected.items():
            assert name in dir(part)
            assert_attributes_are(getattr(part, name), value)
    elif isinstance(expected, list):
        for own, value in zip(part, expected, strict=True):
            assert_attributes_are(own, value)
    else:
        assert part == expected or (expected is None and numpy.isnan(part))


@pytest.mark.parametrize("seed", range(8))
def test_every_field_is_an_attribute(seed):
    inputs = seeded_inputs(seed)
    assert_attributes_are(isosphere.solve(**inputs), json_of_command("solve", inputs))


def test_batch_has_the_commands_csv():
    chance = numpy.random.default_rng(1)
    table = {"alpha": chance.uniform(0, 0.4, 200), "beta": chance.uniform(0.02, 0.1, 200)}
    table["N"] = chance.uniform(-0.1, 3, 200)
    rows = [",".join(map(repr, map(float, row))) for row in zip(*table.values(), strict=True)]
    Path("cases.csv").write_text("\n".join([",".join(table), *rows]))
    expected = list(csv.DictReader(io.StringIO(run("batch", "cases.csv", "--response").stdout)))

    found = isosphere.batch(**table, response=True)
    assert list(found) == list(expected[0])
    assert len(set(found["status"])) > 1
    for name, values in found.items():
        cells = [row[name] for row in expected]
        if values.dtype.kind in "fi":
            numpy.testing.assert_array_equal(values, [float(cell or "nan") for cell in cells], err_msg=name)
        elif name == "complete":
            assert list(values) == [{"true": True, "false": False, "": False}[cell] for cell in cells]
        else:
            assert list(values) == cells, name


def test_a_chart_is_the_commands():
    inputs, options = {"preset": "three-equilibria"}, {"quantity": "p", "log_y": True}
    isosphere.solve(**inputs).plot("own.svg", **options, x_range=(0, 0.5))
    run("solve", *flags(inputs | options), "--x-range=0:0.5", "--plot=expected.svg")
    assert Path("own.svg").read_text() == Path("expected.svg").read_text()


@pytest.mark.parametrize(
    "inputs",
    [
        {"alpha": 0.2, "beta": 0.05, "N": -1},
        {"alpha": 0.2, "beta": 1.5, "N": 1},
        {"alpha": 0.2, "beta": 0.05},
        {"alpha": "many", "beta": 0.05, "N": 1},
        {"preset": "paper", "tol": 1},
        {"preset": "paper", "scheme": "m3"},
        {"preset": "paper", "helmholtz": "ln(1 - "},
        {"gas": "air", "temperature": 300, "density": 1, "radius": 1},
        {"gas": "CO2", "temperature": "3 km", "density": 1, "radius": 1},
        {"gas": "CO2", "temperature": 300, "density": 1, "radius": 1, "mass": 1},
    ],
)
def test_bad_input_gets_the_commands_message(inputs):
    with pytest.raises(isosphere.InputError) as raised:
        isosphere.solve(**inputs)
    ran = run("solve", *flags(inputs))
    assert ran.returncode == 2
    assert len(str(raised.value)) > 8
    assert " ".join(str(raised.value).split()) in " ".join(ran.stderr.split())
