"""Numbers, strings, arrays, and the quantities of astropy and pint."""

import collections
import random
import warnings

import astropy.constants
import astropy.table
import astropy.units as u
import isosphere
import numpy
import pandas
import pint
import pytest
import xarray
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
        {"radius": Masked(3 * u.km, mask=True)},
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


CORE = {"model": "perfect", "molar_mass": "2.33 u", "temperature": 10, "mass": "0.5 Msun", "radius": "0.05 pc"}
CONTAINERS = {
    "quantity": lambda quantity: quantity,
    "float32": lambda quantity: quantity.astype(numpy.float32),
    "longdouble": lambda quantity: quantity.astype(numpy.longdouble),
    "list": list,
    "deque": collections.deque,
    "column": astropy.table.Column,
    "masked column": astropy.table.MaskedColumn,
    "column of a QTable": lambda quantity: astropy.table.QTable({"own": quantity})["own"],
    "masked quantity": lambda quantity: Masked(getattr(quantity, "physical", quantity), mask=False),
    "masked array": numpy.ma.array,
    "series": lambda quantity: pandas.Series(quantity, copy=False),
    "array of a series": lambda quantity: pandas.Series(quantity, copy=False).array,
    "frame of one column": lambda quantity: pandas.Series(quantity, copy=False).to_frame(),
    "series of quantities": lambda quantity: pandas.Series(list(quantity), dtype=object),
    "data array": xarray.DataArray,
    "data array with a label": lambda quantity: xarray.DataArray(quantity.to_value(u.g), attrs={"units": "g"}),
    "pint": lambda quantity: Q(quantity.to_value(u.g), "g"),
    "data array of pint's": lambda quantity: xarray.DataArray(Q(quantity.to_value(u.g), "g")),
}


@pytest.mark.parametrize("container", CONTAINERS)
def test_a_quantity_keeps_its_unit_in_any_container(container):
    pick = random.Random(container)
    for _ in range(30):
        unit = u.Unit(pick.choice(["solMass", "jupiterMass", "1000 solMass", "1e-9 solMass", "dex(solMass)", "kg"]))
        masses = [pick.uniform(0.1, 0.7) for _ in range(pick.randint(1, 3))]
        given = CONTAINERS[container]((masses * u.Msun).to(unit))
        expected = pytest.approx([1.20527 * mass / 0.5 for mass in masses], rel=1e-5)
        assert list(isosphere.batch(**CORE | {"mass": given})["N"]) == expected, given
        if len(masses) == 1 and container not in ("list", "deque"):
            assert [isosphere.solve(**CORE | {"mass": given}).case.N] == expected, given


@pytest.mark.parametrize(
    ("changed", "n"),
    [
        ({"mass": numpy.float32(1e9) * u.Msun, "radius": "1e8 pc"}, 1.20527),
        ({"temperature": numpy.array([10.0])}, 1.20527),
        ({"temperature": numpy.longdouble(10)}, 1.20527),
        ({"temperature": numpy.ma.array([10.0], mask=[False])}, 1.20527),
        ({"mass": Masked([0.5, 1] * u.Msun, mask=[False, True])[0]}, 1.20527),
        ({"molar_mass": 2.33 * astropy.constants.m_p}, 1.21404),
        ({"molar_mass": Q(2.33, "proton_mass")}, 1.21404),
    ],
)
def test_what_numpy_and_astropy_make_of_a_number_is_that_number(changed, n):
    assert isosphere.solve(**CORE | changed).case.N == pytest.approx(n, rel=1e-5)
    assert isosphere.batch(**CORE | changed)["N"][0] == pytest.approx(n, rel=1e-5)


def test_grams_are_no_molar_mass():
    with pytest.raises(isosphere.InputError, match="measures something else"):
        isosphere.solve(**CORE | {"molar_mass": 2.33 * u.g})


@pytest.mark.parametrize(
    ("along", "quantity", "text"),
    [
        ("temperature", 1 * u.meV, "1 meV"),
        ("temperature", Q(1, "meV"), "1 meV"),
        ("volume", 0.06 * u.pc, "0.06 pc"),
        ("volume", 1e-3 * u.pc**3, "1e-3 pc3"),
        ("volume", 1e3 / u.cm**3, "1e3 cm-3"),
    ],
)
def test_the_end_of_a_path_may_be_any_quantity_that_it_may_be_as_a_string(along, quantity, text):
    first = [isosphere.curve(**CORE, along=along, from_=end, to="100").from_ for end in (quantity, text)]
    assert first[0] == pytest.approx(first[1], rel=1e-9)


def test_a_ratio_of_lengths_is_a_share_of_the_radius():
    cloud = isosphere.solve(**CORE)[0]
    assert cloud.at([0.02] * u.pc / (10313.24 * u.AU)).eta == pytest.approx([0.4])
    assert cloud.at([0.02 * u.pc / (10313.24 * u.AU)]).eta == pytest.approx([0.4])
    assert cloud.at([0.02] * u.pc).eta == pytest.approx([0.4])


@pytest.mark.parametrize("call", [isosphere.solve, isosphere.batch])
def test_a_plain_molar_mass_that_looks_like_one_in_u_gets_a_warning(call):
    light = CORE | {"mass": "1e-4 Msun"}
    with pytest.warns(UserWarning, match='2.33 kg/mol.*write "2.33 u"') as caught:
        call(**light | {"molar_mass": 2.33})
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for meant in (2.33e-3, "2.33 kg/mol", 2.33 * u.kg / u.mol):
            call(**light | {"molar_mass": meant})


def test_each_column_of_batch_has_one_type_whatever_the_outcomes():
    def kinds(mass, **picked):
        found = isosphere.batch(**CORE | {"mass": mass}, response=True, **picked)
        return {name: column.dtype.kind for name, column in found.items()}

    for picked in ({}, {"fields": ["row", "complete", "stability", "gas", "given_equilibrium"]}):
        usual = kinds([1e30], **picked)
        assert (usual["row"], usual["complete"], usual["stability"]) == ("i", "b", "U")
        assert "O" not in usual.values()
        for mass in ([1e30, -1.0], [1e31], [-1.0], []):
            assert kinds(mass, **picked) == usual
    assert list(isosphere.batch(alpha=0, beta=0.1, N=[1, -1])["complete"]) == [True, False]
