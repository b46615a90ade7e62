"""Many spheres at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import _core
from ._quantities import has_unit, magnitude_and_unit, plain
from ._results import as_array

if TYPE_CHECKING:
    from numpy.typing import NDArray


def _without_quantities(name: str, value: Any) -> Any:
    """NumPy would drop the units of quantities in a list."""
    if isinstance(value, (list, tuple)):
        return [_without_quantities(name, each) for each in value]
    return plain(name, value) if has_unit(value) else value


def _array_and_unit(name: str, value: Any) -> tuple[NDArray[Any], str | None]:
    import numpy

    # A masked cell has no value, whatever stands under the mask.
    mask = numpy.ma.getmask(value) if isinstance(value, numpy.ma.MaskedArray) else False
    magnitude, unit = magnitude_and_unit(name, value) if has_unit(value) else (value, None)
    array = numpy.asarray(_without_quantities(name, magnitude))
    if numpy.any(mask):
        array = numpy.where(mask, numpy.nan if array.dtype.kind in "fiu" else "nan", array)
    return array, unit


def batch(
    *, response: bool = False, fields: Sequence[str] = (), threads: int | None = None, **inputs: Any
) -> dict[str, NDArray[Any]]:
    """Solves many spheres, on every core. Any input may be an array, and they are broadcast against each other.

    It gives a dictionary of arrays, which pandas.DataFrame takes as it is. The names are those of the command's CSV.
    There is an entry for each equilibrium, and "row" says which sphere it belongs to, counted from 1. A sphere with no
    answer has one entry, with the reason in "status".

    response adds the heat capacity and the bulk modulus. fields picks the arrays, and may name any quantity or input.

        batch(alpha=0.2341, beta=0.0595, N=numpy.linspace(0, 3, 1000))["xi_centre"]
    """
    import numpy

    given = {name: _array_and_unit(name, value) for name, value in inputs.items() if value is not None}
    try:
        shape = numpy.broadcast_shapes(*(array.shape for array, _ in given.values()))
    except ValueError:
        shapes = ", ".join(f"{name} has {array.shape}" for name, (array, _) in given.items() if array.shape)
        raise _core.InputError(f"the shapes of the arrays do not fit together: {shapes}") from None
    flat = {name: numpy.broadcast_to(array, shape).ravel() for name, (array, _) in given.items()}

    def cells(name: str) -> tuple[list[float], str | None] | list[str]:
        array, unit = given[name]
        values = (array.ravel() if array.size == 1 else flat[name]).tolist()
        if array.dtype.kind in "fiu":
            return values, unit
        return [value.decode() if isinstance(value, bytes) else str(value) for value in values]

    wanted = fields.split(",") if isinstance(fields, str) else list(fields)
    count = int(numpy.prod(shape))
    columns, carried = _core.batch([(name, cells(name)) for name in given], count, response, wanted, threads)
    results = {name: as_array(values) for name, values in columns}
    for keyword, name in carried:
        results[name] = flat[keyword][results["row"].astype(int) - 1]
    return results
