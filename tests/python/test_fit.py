"""Fits to simulated measurements, against the independent fit in tests/reference."""

import pickle
import runpy
from types import SimpleNamespace

import isosphere
import numpy
import pandas
import pint
import pytest
from astropy import units as u
from astropy.table import MaskedColumn, QTable, Table
from conftest import ROOT, json_of_command, run

REFERENCE = SimpleNamespace(**runpy.run_path(str(ROOT / "tests/reference/fitting.py")))
CLOUD, GALAXY = (ROOT / f"examples/simulated-{name}.csv" for name in ("cloud", "galaxy"))
RADII, SIGNAL, ERRORS = numpy.loadtxt(CLOUD, delimiter=",", skiprows=2, unpack=True)
ARCSEC = u.arcsec.to(u.rad)


@pytest.mark.parametrize("beam", [0, 5, 20])
@pytest.mark.parametrize("with_offset", [False, True])
def test_a_cloud_has_the_references_values_and_errors(beam, with_offset):
    expected = REFERENCE.fit_shape(RADII, SIGNAL, ERRORS, beam, with_offset)
    found = isosphere.fit(CLOUD, beam=beam * u.arcsec, free=["offset"] if with_offset else None)
    assert found.chi_squared <= expected["chi_squared"] * (1 + 1e-7)
    # Without a beam, the reference can stop at a minimum that is not the lowest.
    if beam:
        for name, key, unit in [("emden_radius", "emden_radius", 1), ("angular_radius", "radius", ARCSEC)]:
            assert found.values[name].value / unit == pytest.approx(expected[key][0], rel=1e-5)
            assert found.values[name].error / unit == pytest.approx(expected[key][1], rel=1e-3)


def test_a_galaxy_has_the_references_values_and_errors():
    radii, speeds, errors, stars = numpy.loadtxt(GALAXY, delimiter=",", skiprows=2, unpack=True)
    expected = REFERENCE.fit_halo(radii * REFERENCE.KPC, speeds * 1e3, errors * 1e3, (stars * 1e3) ** 2)
    found = isosphere.fit(GALAXY, no_contraction=True)
    for name in ("central_density", "sound_speed"):
        own = found.values[name]
        assert (own.value, own.error) == pytest.approx(expected[name], rel=1e-4, abs=0)
    assert numpy.sqrt(found.covariance[1, 1]) == pytest.approx(found.values.sound_speed.error)


def test_it_gives_the_commands_json():
    own = isosphere.fit(GALAXY).to_dict()
    ran = json_of_command("fit", {}, GALAXY)
    assert own == ran


def test_every_container_gives_the_same_fit():
    table = QTable({"radius": RADII / 60 * u.arcmin, "signal": SIGNAL * u.mag, "error": ERRORS * u.mag})
    table.write("cloud.ecsv")
    named = {"radius (arcsec)": RADII, "signal (mag)": SIGNAL, "error": ERRORS}
    expected = isosphere.fit(CLOUD, beam="20 arcsec").values.angular_radius.value
    for inputs in [
        {"data": table},
        {"data": Table(table)},
        {"data": "cloud.ecsv"},
        {"data": named},
        {"data": pandas.DataFrame(named)},
        {"data": numpy.column_stack([RADII, SIGNAL, ERRORS]), "columns": list(named)},
        {"radius": RADII * u.arcsec, "signal": SIGNAL, "error": 0.3},
        {"radius": pint.Quantity(RADII, "arcsec"), "signal": list(SIGNAL), "error": ERRORS},
        {"radius": [each * u.arcsec for each in RADII], "signal": pandas.Series(SIGNAL), "error": ERRORS},
    ]:
        found = isosphere.fit(**inputs, beam=20 * u.arcsec)
        assert found.values.angular_radius.value == pytest.approx(expected, rel=1e-6), inputs


def test_plain_arrays_are_in_si_units():
    radii, speeds, errors, stars = numpy.loadtxt(GALAXY, delimiter=",", skiprows=2, unpack=True)
    plain = isosphere.fit(
        radius=radii * REFERENCE.KPC, circular_speed=speeds * 1e3, error=errors * 1e3, background_speed=stars * 1e3
    )
    assert plain.chi_squared == pytest.approx(isosphere.fit(GALAXY).chi_squared, rel=1e-5)


def test_plain_errors_beside_a_quantity_are_in_its_unit():
    radii, speeds, errors, _ = numpy.loadtxt(GALAXY, delimiter=",", skiprows=2, unpack=True)
    found = isosphere.fit(radius=radii * u.kpc, circular_speed=speeds * u.km / u.s, error=errors)
    assert found.data.error == pytest.approx(errors * 1e3)


def test_a_masked_row_is_left_out_with_a_warning():
    table = Table({"radius": RADII * u.arcsec, "signal": MaskedColumn(SIGNAL, mask=RADII == 9), "error": ERRORS})
    with pytest.warns(UserWarning, match="row 3 is left out"):
        assert isosphere.fit(table).points == 39


def test_the_model_is_the_references_and_outlives_its_file(tmp_path):
    (tmp_path / "cloud.csv").write_bytes(CLOUD.read_bytes())
    stored = pickle.dumps(isosphere.fit("cloud.csv", beam="20 arcsec"))
    (tmp_path / "cloud.csv").unlink()
    found = pickle.loads(stored)
    assert (found.data.measured - found.model()) / found.data.error == pytest.approx(found.residuals)
    speed = numpy.sqrt(4 * numpy.pi * REFERENCE.G) * 80 / 12
    expected = REFERENCE.column_density(RADII, 1, speed, 80, 20) / REFERENCE.column_density(numpy.zeros(1), 1, speed, 80)
    assert found.model(emden_radius=12, angular_radius=80 * ARCSEC, peak=1) == pytest.approx(expected, abs=1e-7)


def test_solve_draws_the_points_without_fitting(tmp_path):
    isosphere.solve(model="perfect", emden_radius=5, data=CLOUD).plot("beside.svg")
    assert run("solve", "--model=perfect", "--emden-radius=5", f"--data={CLOUD}", "--plot=command.svg").returncode == 0
    assert (tmp_path / "beside.svg").read_text() == (tmp_path / "command.svg").read_text()
    assert "not fitted" in (tmp_path / "beside.svg").read_text()


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({}, "give the measurements"),
        ({"data": "missing.csv"}, "cannot read"),
        ({"radius": RADII, "signal": SIGNAL[1:]}, "39 values"),
        ({"radius": RADII, "signal": SIGNAL, "error": 0}, "more than 0"),
        ({"radius": RADII * u.kg, "signal": SIGNAL}, "kg"),
        ({"data": CLOUD, "baem": 1}, "beam"),
    ],
)
def test_bad_input_is_named(inputs, cause):
    with pytest.raises(isosphere.InputError, match=cause):
        isosphere.fit(**inputs)


def test_the_examples_sampler_agrees_with_the_stated_error():
    example = runpy.run_path(str(ROOT / "examples/fit_cloud.py"))
    cloud = example["fit"]()
    chain, own = example["sample"](cloud)["emden_radius"], cloud.values.emden_radius
    assert abs(own.value - 6.9) < own.error
    assert chain.std() == pytest.approx(own.error, rel=0.2)
