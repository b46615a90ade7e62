"""What can be done with a result."""

import functools
import multiprocessing
import pickle
import re
import runpy
from xml.etree import ElementTree

import isosphere
import numpy
import pytest
from conftest import ROOT

THREE = {"alpha": 0.2341, "beta": 0.0595, "N": 0.7}


def test_a_solution_names_its_stable_equilibrium():
    found = isosphere.solve(**THREE)
    assert [each.stability for each in found] == ["metastable", "unstable", "stable"]
    assert found.stable is found.equilibria[2] is found[-1]
    assert isosphere.solve(model="perfect", N=1).stable is None
    assert list(isosphere.solve(model="perfect", N=3)) == []


def test_the_solution_at_any_radii_agrees_with_the_profile():
    found = isosphere.solve(**THREE).stable
    assert isinstance(found.profile.xi, numpy.ndarray)
    samples = found.at(found.profile.eta[:6].reshape(2, 3))
    assert samples.column_density.shape == (2, 3)
    numpy.testing.assert_array_equal(samples.column_density.ravel(), found.profile.column_density[:6])
    assert not found.profile.xi.flags.writeable
    assert found.at(0).xi == found.xi_centre
    with pytest.raises(isosphere.InputError, match="1.5"):
        found.at([0.5, 1.5])


def test_a_list_gives_a_field_of_all_its_parts():
    found = isosphere.solve(**THREE)
    assert list(found.equilibria.xi_centre) == [each.xi_centre for each in found]
    assert list(found.equilibria[2:].stability) == ["stable"]


def test_a_wrong_attribute_lists_the_right_ones():
    with pytest.raises(AttributeError, match="xi_centre"):
        _ = isosphere.solve(**THREE).stable.xi_center


@pytest.mark.parametrize("command", ["solve", "compare", "saturation", "curve"])
def test_every_result_can_be_shown_and_pickled(command):
    found = getattr(isosphere, command)(preset="three-equilibria")
    copy = pickle.loads(pickle.dumps(found))
    assert copy.to_dict() == found.to_dict()
    assert repr(copy) == repr(found)
    assert "0.2341" in repr(found)
    assert "0.2341" in str(found)
    assert ElementTree.fromstring(copy._repr_svg_()).tag.endswith("svg")


def test_results_come_back_from_other_processes():
    calls = [functools.partial(isosphere.solve, **THREE | {"N": n}) for n in (0.7, 3)]
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        results = [pool.apply(call) for call in calls]
        with pytest.raises(isosphere.InputError):
            pool.apply(isosphere.solve, kwds=THREE | {"N": -1})
    for call, found in zip(calls, results, strict=True):
        own = call().stable
        assert list(found.stable.squared_frequencies) == list(own.squared_frequencies)
        assert list(found.stable.profile.column_density) == list(own.profile.column_density)
        assert found.stable.at(0.3).xi == own.at(0.3).xi


def test_batch_works_in_a_process_that_was_forked_after_it_ran():
    expected = isosphere.batch(**THREE)["xi_centre"]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert list(pool.apply(isosphere.batch, kwds=THREE)["xi_centre"]) == list(expected)


def test_a_remark_of_the_command_is_a_warning():
    with pytest.warns(UserWarning, match="no effect"):
        isosphere.solve(model="fermi", particle_mass="50 keV", vdw_a=1, temperature=1e4, density=1e-9, radius=1e9)


def test_the_help_lists_the_inputs():
    assert "\nemden_radius\n" in isosphere.__doc__


def test_the_python_in_the_manual_runs():
    pages = (ROOT / "README.md").read_text() + (ROOT / "docs/python.md").read_text()
    blocks = re.findall(r"```python\n(.*?)```", pages, re.DOTALL)
    assert len(blocks) >= 4
    exec("\n".join(blocks), {})  # noqa: S102


def test_the_readmes_helium_has_a_liquid_core():
    names = {}
    exec(re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[0], names)  # noqa: S102
    assert names["found"].stable.eta_interface_si == pytest.approx(461e3, rel=0.01)


@pytest.mark.parametrize(
    ("name", "printed", "figure"),
    [
        ("fit_cloud", "It is unstable", "fitted-cloud.svg"),
        ("core_in_nfw_halo", "They merge at r₁ = 3.973981 r_s", None),
        ("paper_figure", "0.9   0.3376", "liquid-core.svg"),
        ("halo_rotation_curve", "the smooth halo is metastable", "rotation-curve.svg"),
    ],
)
def test_each_example_runs(name, printed, figure, capsys, tmp_path):
    runpy.run_path(str(ROOT / f"examples/{name}.py"), run_name="__main__")
    assert printed in capsys.readouterr().out
    assert figure is None or "<path" in (tmp_path / figure).read_text()


def test_the_halos_core_changes_only_the_inner_rotation_curve():
    example = runpy.run_path(str(ROOT / "examples/halo_rotation_curve.py"))
    found = example["halos"]().equilibria
    smooth, cored = (example["speeds"](found[k], numpy.array([0.02, 20_000])) for k in (0, 3))
    assert cored[0] > 100 * smooth[0]
    # √(Gm/a), for 2e11 M☉ within 20 kpc.
    assert [smooth[1], cored[1]] == pytest.approx([207.39] * 2, abs=0.01)


def test_what_the_third_release_pickled_opens_whole():
    stored = pickle.loads((ROOT / "tests/formats/third-release/results.pickle").read_bytes())
    cloud = stored["solution"]
    assert (len(cloud), cloud.given.stability) == (2, "metastable")
    assert cloud.given.xi_centre == stored["equilibrium"].xi_centre == pytest.approx(6.435416842877)
    assert cloud.given.at([0.5]).xi == pytest.approx(stored["samples"].xi)
    assert stored["saturation"].saturation.xi_liquid == pytest.approx(10.0036, rel=1e-5)
    assert cloud.selected.emden_radius == pytest.approx(6.9)
    assert "2 equilibria" in str(cloud)
    assert "metastable gas" in repr(cloud)


@pytest.mark.parametrize(
    ("fixed", "held", "verdict"), [(None, "pressure", "unstable"), ("temperature", "temperature", "locally stable")]
)
def test_a_cloud_has_one_verdict_for_what_is_held_fixed(fixed, held, verdict):
    inputs = {"model": "perfect", "molar_mass": "2.33 u", "temperature": 16, "radius": "12500 AU", "emden_radius": 6.9}
    cloud = isosphere.solve(**inputs, fixed=fixed)
    assert (cloud.held_fixed, cloud.selected.verdict, cloud.selected.stability) == (held, verdict, "metastable")
    table = isosphere.batch(**inputs, fixed=fixed, fields=["held_fixed", "verdict"])
    assert (table["held_fixed"][0], table["verdict"][0]) == (held, verdict)
