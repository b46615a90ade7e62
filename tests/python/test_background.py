"""A sphere in the gravity of something else."""

import pickle

import isosphere
import numpy
import pytest
from astropy import units as u

SEEDED = {"model": "perfect", "N": 1.2, "background": "hernquist", "background_mass": 0.3, "background_radius": 0.1}


def test_plain_numbers_are_shares_of_the_sphere_and_a_pickle_keeps_them():
    found = isosphere.solve(**SEEDED)[0]
    assert found.background_energy == pytest.approx(-0.571235829291)
    at = pickle.loads(pickle.dumps(found)).at(0.5)
    assert at.background_speed == pytest.approx((0.3 * 0.5 / 0.6**2) ** 0.5)
    assert at.circular_speed**2 == pytest.approx(at.background_speed**2 + at.enclosed_mass / 0.5)


def test_quantities_and_si_numbers_state_the_same_galaxy():
    halo = {"mass": "4.6e10 Msun", "radius": "10 kpc", "sound_speed": "150 km/s", "background": "hernquist"}
    mass, radius = 6e10 * u.Msun, 3 * u.kpc
    by_unit = isosphere.solve(**halo, background_mass=mass, background_radius=radius)[0]
    in_si = isosphere.solve(**halo, background_mass=mass.si.value, background_radius=radius.si.value)[0]
    assert by_unit.xi_centre == pytest.approx(in_si.xi_centre)
    assert by_unit.xi_centre > 10


def test_each_row_of_a_batch_has_its_own_background():
    masses = numpy.array([0.3, 0.0, 0.1])
    table = isosphere.batch(**SEEDED | {"N": 0.5, "background_mass": masses})
    alone = [isosphere.solve(**SEEDED | {"N": 0.5, "background_mass": mass})[0].xi_centre for mass in masses]
    assert list(table["xi_centre"]) == alone


def test_a_table_is_named_by_its_path(tmp_path):
    radii = numpy.geomspace(1e-3, 2, 40)
    path = tmp_path / "stars.csv"
    rows = numpy.column_stack([radii, 0.3 * (radii / (radii + 0.1)) ** 2])
    numpy.savetxt(path, rows, header="radius enclosed_mass")
    found = isosphere.solve(model="perfect", N=1.2, background=path)
    assert found[0].xi_wall == pytest.approx(0.572466, rel=5e-3)
    assert "smooth fit" in found.notes[0]
