"""The equilibria of a sphere of fluid at one temperature, under its own gravity.

    import isosphere

    found = isosphere.solve(gas="CO2", model="pr", temperature=280, density=50, radius="1800 km")
    found.stable.eta_interface_si  # the radius of the liquid core, in metres

solve, compare, saturation, curve, phases and fit do what the commands of those names do. Each takes its command's flags
as keywords, with _ for -. A quantity is a number in SI units, a string with its unit, or a quantity of astropy's or
pint's. The attributes of a result are the fields of the command's JSON. They are pure numbers, and with a real gas
each also has a twin in SI units, whose name ends in _si.

These inputs describe a sphere:
"""

from typing import Any

from . import _core
from ._batch import batch
from ._core import InputError, SolverError, __version__
from ._fit import Fit, fit, with_table
from ._quantities import all_plain
from ._results import Call, Equilibrium, Profile, Record, Result, Solution

__all__ = [
    "Equilibrium",
    "Fit",
    "InputError",
    "Profile",
    "Record",
    "Result",
    "Solution",
    "SolverError",
    "__version__",
    "batch",
    "compare",
    "curve",
    "fit",
    "phases",
    "saturation",
    "solve",
]

__doc__ = (__doc__ or "") + "".join(f"\n{name}\n    {words}" for name, words in _core.inputs())


def __dir__() -> list[str]:
    return __all__


def solve(**inputs: Any) -> Solution:
    """Finds every equilibrium of a sphere, with no starting guess. help(isosphere) lists the inputs.

    With wall_pressure the sphere finds its own radius, and with energy or wall_density its own temperature.

        found = solve(alpha=0.2341, beta=0.0595, N=0.7)
        found.stable.profile.xi
    """
    inputs = with_table(inputs) if "data" in inputs else all_plain(inputs)
    return Solution(Call("solve", inputs, _core.Answered("solve", inputs)))


def compare(**inputs: Any) -> Result:
    """Solves a sphere by all five schemes, and checks them by independent methods.

    Its field agree says whether all is well. within is the largest deviation that counts as agreement.
    With convergence=True, the field convergence has each scheme's measured order, and the runs that show it.
    """
    inputs = all_plain(inputs)
    return Result(Call("compare", inputs, _core.Answered("compare", inputs)))


def saturation(**inputs: Any) -> Result:
    """Finds a fluid's critical point, its coexisting liquid and gas, and its spinodals. It needs no radius."""
    inputs = all_plain(inputs)
    return Result(Call("saturation", inputs, _core.Answered("saturation", inputs)))


def curve(**inputs: Any) -> Result:
    """Follows the equilibria against N, up to max_n, and finds their folds and transitions.

    With along="temperature" or along="volume" it heats or squeezes one sphere instead, between from_ and to.
    With along="mass" it keeps the sphere's wall_pressure, and varies its mass.

        curve(preset="paper", along="temperature").transitions[0].temperature
    """
    inputs = all_plain(inputs)
    return Result(Call("curve", inputs, _core.Answered("curve", inputs)))


def phases(**inputs: Any) -> Result:
    """Finds the phase diagram of a fluid at its mean density, between the temperatures from_ and to.

    phases(gas="nitrogen", temperature=110, density=40).critical_points[0].temperature_si
    """
    inputs = all_plain(inputs)
    return Result(Call("phases", inputs, _core.Answered("phases", inputs)))
