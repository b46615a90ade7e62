"""However a sphere is stated, the command, a saved case, solve and batch all find the same."""

import json
import random
import re

import isosphere
import numpy
import pytest
from conftest import json_of_command, run

OF_ANY = [
    ("radius", "mass"),
    ("radius", "density"),
    ("mass", "density"),
    ("mass", "wall_pressure"),
    *(("central_density", other) for other in ("radius", "mass", "wall_pressure", "contrast", "emden_radius")),
]
WITH_SHAPE = [
    (shape, scale) for shape in ("contrast", "emden_radius") for scale in ("radius", "mass", "density", "wall_pressure")
]
SHAPES = {"contrast": (14, ""), "emden_radius": (6.5, "")}
CLOUD = (
    {"model": "perfect", "molar_mass": "2.33 u", "temperature": "10 K"},
    SHAPES
    | {"radius": (0.05, "pc"), "mass": (0.5, "Msun"), "wall_pressure": (1e5, "K/cm3")}
    | {"density": (1e4, "cm-3"), "central_density": (1e5, "cm-3")},
)
PLANET = (
    {"model": "pr", "gas": "CO2", "temperature": "280 K"},
    SHAPES
    | {"radius": (1000, "km"), "mass": (2e20, "kg"), "wall_pressure": (10, "bar")}
    | {"density": (0.05, "g/cm3"), "central_density": (0.05, "g/cm3")},
)
WAYS = [(CLOUD, pair) for pair in OF_ANY + WITH_SHAPE] + [(PLANET, pair) for pair in OF_ANY]


@pytest.mark.parametrize("seed", range(2 * len(WAYS)))
def test_every_way_in_gives_the_same_spheres_and_verdicts(seed):
    chance = random.Random(seed)
    (matter, typical), pair = WAYS[seed % len(WAYS)]
    sizes = {name: f"{typical[name][0] * chance.uniform(0.8, 1.25):.4e} {typical[name][1]}".strip() for name in pair}
    inputs = matter | sizes
    if seed >= len(WAYS) and pair != ("mass", "wall_pressure"):
        inputs["fixed"] = chance.choice(["temperature", "energy", "pressure"])

    def outline(document):
        return document["held_fixed"], [(each["verdict"], each["xi_centre_si"]) for each in document["equilibria"]]

    held, expected = outline(json_of_command("solve", inputs))
    assert outline(isosphere.solve(**inputs, save_case="case.toml").to_dict()) == (held, expected)
    assert outline(json.loads(run("solve", "case.toml", "--si", "--format=json").stdout)) == (held, expected)
    table = isosphere.batch(**inputs, fields=["held_fixed", "verdict", "xi_centre_si", "status"])
    assert set(table["held_fixed"]) == {held}
    is_found = table["status"] == "ok"
    assert list(table["verdict"][is_found]) == [verdict for verdict, _ in expected]
    numpy.testing.assert_allclose(table["xi_centre_si"][is_found], [density for _, density in expected], rtol=1e-12)


def test_batch_warns_of_relativity():
    star = {"model": "fermi", "particle_mass": "1 m_n", "temperature": 1e11, "mass": "0.7 Msun"}
    with pytest.warns(UserWarning, match="relativity would change 1 of 2 rows") as caught:
        isosphere.batch(**star, radius=[3e4, -1])
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("call", "keywords", "words"),
    [
        (isosphere.solve, {"observable": True}, "the nearest name is 'observables'"),
        (isosphere.solve, {"observables": "yes"}, "takes only True or False"),
        (isosphere.solve, {"points": True}, "needs a value"),
        (isosphere.solve, {"log_x": True}, "needs --plot"),
        (isosphere.curve, {"tol": 1e-6}, "curve takes no 'tol'"),
        (isosphere.curve, {"along": "volume", "max_n": 2}, "cannot be used with"),
    ],
)
def test_a_keyword_that_does_not_fit_is_named(call, keywords, words):
    with pytest.raises(isosphere.InputError, match=re.escape(words)):
        call(preset="paper", **keywords)
