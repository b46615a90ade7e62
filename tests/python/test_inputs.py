"""Numbers, strings, arrays, and the quantities of astropy and pint."""

import astropy.table
import astropy.units as u
import isosphere
import numpy
import pint
import pytest
from astropy.utils.masked import Masked
from conftest import run_python

Q = pint.UnitRegistry().Quantity
IN_SI = {"gas": "CO2", "temperature": 280.0, "density": 50.0, "radius": 1.8e6}
CLOUD = {"model": "perfect", "molar_mass": "2.33 u", "temperature": "16 K", "central_density": "2e5 cm-3"}


@pytest.mark.parametrize(
    "changed",
    [
        {"temperature": "6.85 C", "density": "0.05 g/cm3", "radius": "1800 km"},
        {"temperature": 280 * u.K, "density": 0.05 * u.g / u.cm**3, "radius": 1800 * u.km},
        {"temperature": 6.85 * u.deg_C},
        {"temperature": Q(6.85, "degC"), "density": Q(0.05, "g/cm**3"), "radius": Q(1800, "km")},
        {"temperature": numpy.int32(280), "density": numpy.float32(50), "radius": numpy.array(1.8e6)},
    ],
)
def test_every_way_to_write_a_quantity_means_the_same(changed):
    expected = isosphere.solve(**IN_SI).case.N
    assert isosphere.solve(**IN_SI | changed).case.N == pytest.approx(expected, rel=1e-13)
    assert isosphere.batch(**IN_SI | changed)["N"][0] == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize(
    "changed",
    [
        {"molar_mass": 2.33 * u.u, "central_density": 2e5 / u.cm**3, "wall_pressure": 2e5 * u.K / u.cm**3},
        {"molar_mass": Q(2.33, "u"), "central_density": Q(2e5, "1/cm**3"), "wall_pressure": Q(2e5, "K/cm**3")},
        {"molar_mass": 2.33e-3, "wall_pressure": 2e11 * 1.380649e-23},
    ],
)
def test_an_astronomers_quantities_keep_their_meaning(changed):
    expected = isosphere.solve(**CLOUD, wall_pressure="2e5 K/cm3").physical.radius
    # The molar mass of 1 u is 1 g/mol to a part in 1e9.
    assert isosphere.solve(**CLOUD | changed).physical.radius == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    "changed",
    [
        {"radius": 3 * u.kg},
        {"radius": Q(3, "s")},
        {"radius": 3 * u.dimensionless_unscaled},
        {"radius": [1, 2]},
        {"radius": numpy.ones(2)},
        {"radius": True},
        {"radius": 1j},
        {"radius": float("nan")},
        {"radius": 10**400},
        {"radius": numpy.ma.masked},
        {"radius": numpy.ma.array(3 * u.km)},
        {"radius": "\ud800"},
        {"raduis": 3},
        {"format": "csv"},
    ],
)
def test_what_cannot_be_read_is_refused_by_name(changed):
    with pytest.raises(ValueError, match=next(iter(changed))) as raised:
        isosphere.solve(**IN_SI | changed)
    assert isinstance(raised.value, isosphere.InputError)


def test_a_number_for_a_flag_is_in_si_units():
    by_number = isosphere.curve(**IN_SI, along="temperature", from_=270, to=290)
    by_string = isosphere.curve(**IN_SI, along="temperature", from_="270 K", to="290 K")
    assert by_number.to_dict() == by_string.to_dict()


@pytest.mark.parametrize("energy", [1e25, 1e25 * u.J, 1e32 * u.erg, Q(1e22, "kJ")])
def test_an_energy_keeps_its_unit(energy):
    expected = isosphere.solve(**IN_SI, energy="1e25 J").stable.xi_centre
    assert isosphere.solve(**IN_SI, energy=energy).stable.xi_centre == pytest.approx(expected, rel=1e-9)


def test_batch_broadcasts_arrays_with_their_units():
    radii, temperatures = [100, 200, 300] * u.km, Q([[40], [50]], "degC")
    found = isosphere.batch(gas="CO2", density=50, radius=radii, temperature=temperatures)
    assert list(found["row"]) == [1, 2, 3, 4, 5, 6]
    alone = isosphere.solve(gas="CO2", density=50, radius=2e5, temperature=323.15)
    assert found["xi_centre"][4] == pytest.approx(alone.stable.xi_centre, rel=1e-13)
    assert found["radius"][4] == 2e5


def test_batch_takes_a_list_of_quantities_and_a_column_of_a_table():
    expected = isosphere.batch(**IN_SI | {"radius": [1e5, 2e5]})["N"]
    for radius in ([100 * u.km, 2e7 * u.cm], astropy.table.Column([100, 200], unit="km")):
        assert isosphere.batch(**IN_SI | {"radius": radius})["N"] == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize(
    "radius",
    [
        Masked([1e2, 2e2] * u.km, mask=[False, True]),
        astropy.table.MaskedColumn([1e2, 2e2], unit="km", mask=[False, True]),
        numpy.ma.array([1e2, 2e2] * u.km, mask=[False, True]),
        [1e2, numpy.nan] * u.km,
        [1e5, None],
        ["100 km", ""],
    ],
)
def test_a_cell_with_no_value_is_not_read_and_the_others_keep_their_unit(radius):
    found = isosphere.batch(**IN_SI | {"radius": radius})
    assert found["radius_si"][0] == pytest.approx(1e5, rel=1e-13)
    assert "give two of radius" in found["status"][1]


def test_rows_may_have_different_inputs():
    found = isosphere.batch(alpha=0.1, beta=0.06, N=1, model=["formula", "vdw"], helmholtz=["-ln(1-y) - t*y", None])
    assert found["xi_centre"][0] == pytest.approx(found["xi_centre"][1], rel=1e-9)
    found = isosphere.batch(**CLOUD, wall_pressure=[3e-12, "3e-12 Pa", None], contrast=[None, None, 5])
    assert set(found["status"]) == {"ok"}
    assert found["radius_si"][0] == found["radius_si"][1]


def test_the_inputs_that_batch_repeats_can_be_given_again():
    inputs = {"molar_mass": [2.33] * u.u, "temperature": [-257] * u.deg_C, "central_density": [2e5] / u.cm**3}
    first = isosphere.batch(model="perfect", contrast=5, **inputs)
    again = isosphere.batch(model="perfect", contrast=5, **{name: first[name][0] for name in inputs})
    assert set(first["status"]) == {"ok"}
    assert list(again["mass_si"]) == list(first["mass_si"])


def test_a_bad_row_of_batch_has_its_reason_and_loses_no_other():
    n = numpy.ma.array([1, -1, numpy.nan, 2, 3], mask=[0, 0, 0, 1, 0])
    found = isosphere.batch(alpha=0.1, beta=0.06, N=n)
    assert [status == "ok" for status in found["status"]] == [True, False, False, False, True]
    assert "-1" in found["status"][1]
    assert list(numpy.isnan(found["xi_centre"])) == [False, True, True, True, False]


def test_batch_refuses_shapes_that_do_not_fit_and_takes_no_rows():
    with pytest.raises(isosphere.InputError, match=r"alpha has \(2,\), N has \(3,\)"):
        isosphere.batch(alpha=[0.1, 0.2], beta=0.06, N=[1, 2, 3])
    assert len(isosphere.batch(alpha=0.1, beta=0.06, N=[])["xi_centre"]) == 0


def test_batch_picks_fields():
    found = isosphere.batch(alpha=0.1, beta=0.06, N=[1, 2], fields=["N", "contrast"], threads=1)
    assert list(found) == ["N", "contrast"]
    assert found["contrast"][1] == isosphere.solve(alpha=0.1, beta=0.06, N=2).stable.contrast


def test_neither_astropy_nor_pint_is_imported():
    program = "import isosphere, sys; isosphere.batch(alpha=0, beta=0.1, N=1); print(*sys.modules)"
    modules = set(run_python(program).stdout.split())
    assert {"astropy", "pint", "numpy"} & modules == {"numpy"}
