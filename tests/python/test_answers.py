"""What an astronomer comes for: real units in, real units out, and tables that astropy reads."""

import pickle
import re

import astropy.units as u
import isosphere
import numpy
import pytest
from astropy.table import QTable
from conftest import run

CLOUD = {"molar_mass": "2.33 u", "temperature": 16, "radius": "12500 AU", "emden_radius": 6.9}
FLAGS = "--molar-mass 2.33u --temperature 16K --radius 12500AU --emden-radius 6.9"
PLANET = "--gas CO2 --temperature 280K --density 50 --radius 1800km"


def ecsv(line, folder):
    path = folder / "table.ecsv"
    ran = run(*line.split(), "-o", str(path))
    assert ran.returncode == 0, ran.stderr
    return QTable.read(path)


def test_at_takes_lengths_as_well_as_shares():
    cloud = isosphere.solve(**CLOUD).given
    expected = cloud.at([0.0, 0.4, 1.0]).xi
    for radii in ([0, 5000, 12500] * u.au, ([0, 5000, 12500] * u.au).to(u.pc), ["0 AU", 0.4, "12500 AU"]):
        assert cloud.at(radii).xi == pytest.approx(expected, rel=1e-9)
    assert pickle.loads(pickle.dumps(cloud)).at("5000 AU").xi == pytest.approx(expected[1], rel=1e-9)
    for wrong, message in (("13000 AU", "at most 1869973"), (1 * u.kg, "measures something else")):
        with pytest.raises(isosphere.InputError, match=message):
            cloud.at(wrong)
    with pytest.raises(isosphere.InputError, match="pure numbers"):
        isosphere.solve(preset="paper").stable.at(1 * u.km)


def test_each_equilibrium_has_its_own_mass_and_radius():
    cloud = isosphere.solve(**CLOUD).given
    assert cloud.radius_si == pytest.approx((12500 * u.au).si.value)
    found = isosphere.solve(molar_mass="2.33 u", temperature=16, mass=cloud.mass_si, wall_pressure=cloud.p_wall_si)
    assert found.equilibria.mass_si == pytest.approx([cloud.mass_si] * 2)
    assert found[0].radius_si > found[1].radius_si == pytest.approx(cloud.radius_si)
    assert found[1].growth_time_si == pytest.approx(cloud.growth_time_si, rel=1e-5)
    assert found.critical_mass_si > cloud.mass_si


def test_a_speed_and_a_wall_density_are_read_in_si_units_or_as_quantities():
    size = {"mass": 1e5 * u.Msun, "radius": 10 * u.pc}
    cluster = isosphere.solve(dispersion=5 * u.km / u.s, **size).selected
    assert isosphere.solve(sound_speed=5000, **size).selected.xi_centre == cluster.xi_centre
    for density in (cluster.xi_wall_si, (cluster.xi_wall_si * u.kg / u.m**3).to(u.Msun / u.pc**3)):
        assert isosphere.solve(wall_density=density, **size).selected.sound_speed_si == pytest.approx(5000)
    table = isosphere.batch(wall_density=[cluster.xi_wall_si, 1e-30], details=True, **size)
    assert list(table["status"]) == ["ok", "none"]
    assert table["sound_speed_si"][0] == pytest.approx(5000)
    assert table["period_si"][0] == pytest.approx(cluster.period_si, rel=1e-5)


def test_astropy_reads_every_unit_as_what_it_is(tmp_path):
    listed = run("solve", *PLANET.split(), "--units", "none").stderr.partition("or from ")[2]
    rows = [group.split() for group in listed.split(";")]
    assert len(rows) == 14
    line = f"solve {PLANET} --only selected --details --observables --points 3 --units"
    in_si = ecsv(f"{line} " + ",".join(row[0] for row in rows), tmp_path)
    molecule = 44.0095e-3 * u.kg / 6.02214076e23
    left_out = [1, molecule, 44.0095 * u.g / u.mol, u.Unit(1.380649e-23 * u.J / u.K), (299792458 * u.m / u.s) ** -2]
    for index in range(1, max(map(len, rows))):
        table = ecsv(f"{line} " + ",".join(row[index % len(row)] for row in rows), tmp_path)
        for name in (name for name in table.colnames if getattr(table[name], "unit", None)):
            own, expected = table[name][1], in_si[name][1]
            if not numpy.any(getattr(expected, "mask", False)):
                ways = [own * factor for factor in [*left_out, 1 / left_out[3]]]
                whole = next(way for way in ways if way.unit.is_equivalent(expected.unit))
                assert whole.to_value(expected.unit) == pytest.approx(expected.value, rel=1e-7), (name, own)


@pytest.mark.parametrize(
    "line",
    [
        f"solve {FLAGS} --pin perfect:molar_mass=2.33u:10K:1e-16:1 --perfect-gas",
        f"solve {PLANET} --wall-pressure 10bar --details",
        f"compare {PLANET}",
        "compare --preset paper --convergence",
        f"saturation {PLANET}",
        f"curve {PLANET} --pin pr:CO2:290K:50:1",
        f"curve {PLANET} --along temperature",
        f"curve {PLANET} --along mass --wall-pressure 10bar",
        "solve --compressibility 1+y --beta 0.1 -N 1 --pin vdw:0.1:0.1:1",
        "map --alpha 0.1:0.3:2 --beta 0.05:0.06:2",
        "verify",
    ],
)
def test_astropy_reads_the_ecsv_of_every_command(line, tmp_path):
    table = ecsv(line, tmp_path)
    as_csv = run(*line.split(), "--format", "csv").stdout
    assert len(table) == len(as_csv.splitlines()) - 1 > 0
    assert not [name for name in table.colnames if re.search(r"_si$|^(eta|xi|phi)(_|$)", name)]


def test_a_catalogue_comes_back_with_its_units_and_its_own_columns(tmp_path):
    cores = QTable({"name": ["#1", "b, c"], "mass": [0.3, 2.5] * u.Msun, "wall_pressure": [1e5, 1e5] * u.K / u.cm**3})
    cores.write(tmp_path / "cores.ecsv")
    table = ecsv(f"batch {tmp_path}/cores.ecsv --molar-mass 2.33u --temperature 10K --units Msun,cm-3", tmp_path)
    assert list(table["name"]) == ["#1", "b, c"]
    assert table["critical_mass"].to_value(u.Msun) == pytest.approx([1.181683] * 2)
    assert list(table["mass"] > table["critical_mass"]) == [False, True]
    assert float(table["density_wall"][0].to_value(u.cm**-3)) == pytest.approx(1e4)
