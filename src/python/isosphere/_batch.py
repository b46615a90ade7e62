"""Many spheres at once."""

from __future__ import annotations

from collections.abc import Sequence
from math import isnan
from numbers import Real
from typing import TYPE_CHECKING, Any

from . import _core
from ._quantities import (
    SI_UNITS_OF_MASSES,
    has_unit,
    magnitude_and_unit,
    mask_of,
    plain,
    unwrapped,
    warn_of_plain_masses,
)
from ._results import as_array

if TYPE_CHECKING:
    from numpy.typing import NDArray

# What stands in a column of each type where a row has no value.
MISSING = {"float": float("nan"), "str": "", "bool": False, "int": 0}


def _cell(name: str, value: Any) -> float | str:
    """What is no number goes to the solver as text. It reads None and <NA> as missing, and refuses the rest."""
    if has_unit(value) or (isinstance(value, Real) and not isinstance(value, bool)):
        cell: float | str = plain(name, value)
        return cell
    return value.decode() if isinstance(value, bytes) else str(value)


def _array(name: str, value: Any) -> NDArray[Any]:
    """It holds numbers in SI units, and strings."""
    import numpy

    if isinstance(value, Sequence) and not isinstance(value, (str, bytes)):
        # NumPy would drop the units of quantities in a list, and turn its numbers into text beside a string.
        parts = [each if type(each) is float else _array(name, each).tolist() for each in value]
        return numpy.array(parts, dtype=object)
    mask, value = mask_of(value), unwrapped(value)
    magnitude, unit = magnitude_and_unit(name, value) if has_unit(value) else (value, None)
    array = numpy.asarray(magnitude)
    if unit is not None or array.dtype.kind == "f":
        array = array.astype(float)
    if unit is not None and (not unit or _core.size_in_si(name, unit) != 1):
        texts = ["" if isnan(each) else f"{each!r} {unit}".strip() for each in array.ravel().tolist()]
        array = numpy.array(texts, dtype=str).reshape(array.shape)
    elif array.dtype.kind not in "fiuU":
        array = numpy.array([_cell(name, each) for each in array.ravel().tolist()], dtype=object).reshape(array.shape)
    # A masked cell has no value, whatever stands under the mask.
    return numpy.where(mask, "" if array.dtype.kind == "U" else numpy.nan, array) if numpy.any(mask) else array


def batch(
    *,
    response: bool = False,
    details: bool = False,
    fields: Sequence[str] = (),
    threads: int | None = None,
    **inputs: Any,
) -> dict[str, NDArray[Any]]:
    """Solves many spheres, on every core. Any input may be an array, and they are broadcast against each other.

    It gives a dictionary of arrays, which pandas.DataFrame takes as it is. The names are those of the command's CSV.
    There is an entry for each equilibrium, and "row" says which sphere it belongs to, counted from 1. A sphere with no
    answer has one entry, with the reason in "status".

    response adds the heat capacity and the bulk modulus. details adds the verdict, the time scales and, under a
    pressure, the critical mass. fields picks the arrays, and may name any quantity or input.

        batch(alpha=0.2341, beta=0.0595, N=numpy.linspace(0, 3, 1000))["xi_centre"]
    """
    import numpy

    given = {name: _array(name, value) for name, value in inputs.items() if value is not None}
    try:
        shape = numpy.broadcast_shapes(*(array.shape for array in given.values()))
    except ValueError:
        shapes = ", ".join(f"{name} has {array.shape}" for name, array in given.items() if array.shape)
        raise _core.InputError(f"the shapes of the arrays do not fit together: {shapes}") from None
    flat = {name: numpy.broadcast_to(array, shape).ravel() for name, array in given.items()}
    cells = [(name, (array.ravel() if array.size == 1 else flat[name]).tolist()) for name, array in given.items()]
    if any(list in map(type, values) for _, values in cells):
        raise _core.InputError("the rows of an array must all have one length")

    for name in SI_UNITS_OF_MASSES.keys() & given.keys():
        if not has_unit(unwrapped(inputs[name])):
            warn_of_plain_masses(name, given[name].ravel().tolist(), stacklevel=2)

    wanted = fields.split(",") if isinstance(fields, str) else list(fields)
    count = int(numpy.prod(shape))
    columns, carried = _core.batch(cells, count, response, details, wanted, threads)
    results = {
        name: numpy.array([MISSING[kind] if each is None else each for each in values], dtype=kind)
        for name, kind, values in columns
    }
    for keyword, name in carried:
        own = as_array(given[keyword].ravel().tolist()).reshape(given[keyword].shape)
        results[name] = numpy.broadcast_to(own, shape).ravel()[results["row"] - 1]
    return results
