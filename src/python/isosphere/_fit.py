"""Fitting a sphere to measurements."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Iterator, Mapping
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _core
from ._quantities import Labelled, all_plain, has_unit, mask_of, unwrapped
from ._results import Call, Place, Record, Result, as_array

if TYPE_CHECKING:
    from numpy.typing import NDArray

# The keywords that can hold a column, each with the unit of its plain numbers. An error is in that of its values.
COLUMNS = {
    "radius": "m",
    "column_density": "kg/m2",
    "signal": "",
    "density": "kg/m3",
    "circular_speed": "m/s",
    "background_speed": "m/s",
    "error": "",
    "eta": "",
    "xi": "",
}
# A single value of these is an input of the sphere.
ALSO_INPUTS = ("radius", "density")


def _numbers_and_unit(column: Any) -> tuple[Any, str]:
    """The unit is kept as it is, since a fit is shown in the units of its table."""
    column = unwrapped(column)
    if isinstance(column, Labelled):
        return column
    if not has_unit(column):
        return column, ""
    if hasattr(column, "magnitude"):
        return column.magnitude, format(column.units, "~C")
    return getattr(column, "unmasked", column).value, str(column.unit)


def _cell(value: Any) -> str:
    if has_unit(value):
        number, unit = _numbers_and_unit(value)
        return f"{_cell(float(number))} {unit}"
    if isinstance(value, Real):
        return repr(float(value))
    return value.decode() if isinstance(value, bytes) else str(value)


def _column(name: str, column: Any, plain_unit: str = "") -> list[str]:
    """Its heading, and then its cells."""
    import numpy

    numbers, unit = _numbers_and_unit(column)
    # NumPy would drop the units of quantities in a list.
    values = numbers if isinstance(numbers, (list, tuple)) else numpy.atleast_1d(numpy.asarray(numbers)).tolist()
    if any(isinstance(each, (list, tuple)) for each in values):
        raise _core.InputError(f"{name} must have one dimension, with a value for each point")
    mask = numpy.broadcast_to(mask_of(column), len(values))
    unit = unit or ("" if any(map(has_unit, values)) else plain_unit)
    cells = ["" if is_masked else _cell(each) for each, is_masked in zip(values, mask, strict=True)]
    return [f"{name} ({unit})" if unit else name, *cells]


def _as_csv(columns: list[list[str]]) -> bytes:
    """So every table goes through the reader that the command has."""
    longest = max(columns, key=len, default=[])
    for column in columns:
        # One error may stand for all.
        if len(column) == 2 and column[0].startswith("error"):
            column += column[1:] * (len(longest) - 2)
        if len(column) != len(longest):
            raise _core.InputError(f"{column[0]} has {len(column) - 1} values, but {longest[0]} has {len(longest) - 1}")
    text = io.StringIO()
    csv.writer(text).writerows(zip(*columns, strict=True))
    return text.getvalue().encode()


def _columns_of(table: Any) -> list[list[str]]:
    import numpy

    names = getattr(table, "colnames", None) or getattr(getattr(table, "dtype", None), "names", None)
    if names is None and hasattr(table, "keys"):
        names = table.keys()
    if names is not None:
        return [_column(str(name), table[name]) for name in names if numpy.ndim(table[name][:1]) == 1]
    if has_unit(table) or numpy.ndim(table) != 2:
        raise _core.InputError("the data must be a file, a table, or an array of plain numbers with a row for each point")
    return [_column(f"column_{index + 1}", column) for index, column in enumerate(numpy.asanyarray(table).T)]


def with_table(inputs: dict[str, Any]) -> dict[str, Any]:
    """The inputs as the solver reads them. They hold the table itself, so that a pickle needs no file."""
    inputs = dict(inputs)
    data = inputs.pop("data", None)
    for name in ("free", "columns"):
        if isinstance(inputs.get(name), (list, tuple)):
            inputs[name] = ",".join(inputs[name])
    if data is None:
        return all_plain(inputs, stacklevel=4)
    if not isinstance(data, (str, os.PathLike)):
        table = data if isinstance(data, bytes) else _as_csv(_columns_of(data))
        return {**all_plain(inputs, stacklevel=4), "data": "the table", "table": table}
    try:
        table = Path(data).expanduser().read_bytes()
    except OSError as error:
        raise _core.InputError(f"cannot read {data}: {error.strerror}") from None
    return {**all_plain(inputs, stacklevel=4), "data": str(data), "table": table}


class Values(Record, Mapping[str, Any]):
    """What is known of a fitted sphere. Each has a value and an error, in SI units: values.mass.error."""

    def __getitem__(self, name: str) -> Any:
        return self._read(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields().keys())

    def __len__(self) -> int:
        return len(self._fields().keys())


class Fit(Result):
    """A sphere that was fitted to measurements. print() says what it is, and a notebook shows its chart."""

    def _wrap(self, value: Any, place: Place) -> Any:
        if place == ("values",):
            return Values(self._call, place, value)
        if place == ("covariance",):
            return as_array([each for row in value for each in row]).reshape(len(value), len(value))
        return super()._wrap(value, place)

    def model(self, **values: float) -> NDArray[Any]:
        """The predicted points, with these values in place of the fitted ones. All are in SI units.

        They are in the order of data.measured, so a sampler can compare the two.
        """
        for name, value in values.items():
            if has_unit(value):
                raise _core.InputError(f"{name} must be a plain number in SI units, as it is in values")
        points: NDArray[Any] = as_array(self._call.answered().model([(name, float(own)) for name, own in values.items()]))
        return points


def fit(data: Any = None, **inputs: Any) -> Fit:
    """Fits a sphere to a cloud's column density, a galaxy's rotation curve or a density profile. It needs no guess.

    The data may be a file, an astropy table, a DataFrame or a dictionary of columns. They may also be given as
    arrays, under the names of the columns. What the sphere needs, and is not given, is fitted.

        cloud = fit("cloud.csv", beam="10 arcsec", distance="125 pc", temperature=16, molar_mass="2.33 u")
        cloud.values.mass.value, cloud.values.mass.error, cloud.verdict

        halo = fit(radius=radii * kpc, circular_speed=speeds * km / s, error=errors * km / s)
    """
    import numpy

    def is_column(name: str) -> bool:
        value: Any = inputs.get(name)
        is_single = name in ALSO_INPUTS and not isinstance(value, (list, tuple)) and numpy.ndim(value) == 0
        return value is not None and not is_single

    columns = [_column(name, inputs.pop(name), unit) for name, unit in COLUMNS.items() if is_column(name)]
    if (data is None) == (not columns):
        raise _core.InputError("give the measurements either as a file or a table, or as arrays under their names")
    inputs = with_table({**inputs, "data": _as_csv(columns) if columns else data})
    return Fit(Call("fit", inputs, _core.Answered("fit", inputs)))
