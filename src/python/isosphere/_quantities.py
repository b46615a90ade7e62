"""From what a user passes to the numbers and strings that the solver reads."""

import os
import warnings
from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple

from . import _core

PLAIN = frozenset({float, int, str, bool, type(None)})
# In kg. A larger mass for a molar mass is no particle's, but grams that lack their "per mole".
HEAVIEST_PARTICLE = 1e-20
# Plain numbers in this range are far more likely in u than in SI units. No gas has 0.5 kg/mol.
LIKELY_IN_U = (0.5, 1000.0)
SI_UNITS_OF_MASSES = {"molar_mass": "kg/mol", "particle_mass": "kg", "counted_mass": "kg"}
UNIT_KEYS = ("unit", "units")


class Labelled(NamedTuple):
    """Numbers whose container names their unit in a string, as xarray's attrs do."""

    numbers: Any
    unit: str


def has_unit(value: Any) -> bool:
    return getattr(value, "unit", None) is not None or getattr(value, "units", None) is not None


def unwrapped(value: Any) -> Any:
    """What a container holds. NumPy would drop the unit of a quantity inside one of pandas' or xarray's."""
    package = type(value).__module__.partition(".")[0]
    if package == "pandas" and getattr(value, "ndim", 0) == 2 and value.shape[1] == 1:
        # A table of one column keeps its shape, but its values have lost the unit that its column has.
        column = unwrapped(value.iloc[:, 0])
        return column._replace(numbers=column.numbers[:, None]) if isinstance(column, Labelled) else column[:, None]
    if package in ("pandas", "xarray") and hasattr(value, "shape"):
        inside = value.data if package == "xarray" else getattr(value, "values", getattr(value, "_ndarray", value))
        labels = (str(label) for name, label in getattr(value, "attrs", {}).items() if str(name).lower() in UNIT_KEYS)
        label = next(labels, "")
        return inside if has_unit(inside) or label in ("", "1", "dimensionless") else Labelled(inside, label)
    # NumPy's masked array hides the unit of what it holds.
    return value.data if package == "numpy" and hasattr(value, "mask") else value


def mask_of(value: Any) -> Any:
    mask = getattr(value, "mask", False)
    # That of pandas is a method, and that of xarray a coordinate.
    return False if callable(mask) or hasattr(mask, "dims") else mask


def magnitude_and_unit(name: str, quantity: Any) -> tuple[Any, str]:
    """Of a quantity of astropy's or pint's. Its own library converts it, so its own definitions count."""
    if isinstance(quantity, Labelled):
        if _core.size_in_si(name, quantity.unit) is None:
            raise _core.InputError(f"{name}: its attrs give the unit {quantity.unit!r}, which cannot be read for it")
        return quantity
    # A column of an astropy table holds a quantity.
    quantity = getattr(quantity, "quantity", quantity)
    # A galaxy's mass in kilograms overflows the float32 of a FITS column.
    if getattr(getattr(quantity, "dtype", None), "kind", None) in ("f", "i", "u"):
        quantity = quantity.astype(float)
    # One in dex holds a logarithm.
    quantity = getattr(quantity, "physical", quantity)
    if hasattr(quantity, "to_base_units"):
        ways = [(each.magnitude, format(each.units, "~C")) for each in (quantity.to_base_units(), quantity)]
    elif hasattr(quantity, "decompose"):
        ways = [(each.value, str(each.unit)) for each in (quantity.decompose(), quantity)]
    else:
        raise _core.InputError(f"{name}: the unit of a {type(quantity).__name__} cannot be read; give it in a string")
    in_si, si_unit = ways[0]
    if not si_unit and _core.size_in_si(name, "") is None:
        raise _core.InputError(f"{name} needs a unit, but its quantity is dimensionless")
    if name == "molar_mass" and si_unit == "kg" and not _any(in_si > HEAVIEST_PARTICLE):
        ways.append((in_si / _core.size_in_si("particle_mass", "u"), "u"))
    # A temperature in keV or a molar mass in u has another dimension in SI units, and is passed as it is.
    return next((way for way in ways if _core.size_in_si(name, way[1])), ways[1])


def _any(flags: Any) -> bool:
    return bool(flags.any() if hasattr(flags, "any") else flags)


def plain(name: str, value: Any) -> Any:
    """One value as a number or a string. A pair becomes a range, and a list of strings stays."""
    if type(value) in PLAIN:
        return value
    if isinstance(value, os.PathLike):
        return str(value)
    if isinstance(value, (list, tuple)) and all(isinstance(each, str) for each in value):
        return list(value)
    if isinstance(value, (list, tuple)) and name.endswith("_range"):
        return ":".join(str(plain(name, each)) for each in value)
    if _any(mask_of(value)):
        raise _core.InputError(f"{name} is masked, so it has no value")
    value = unwrapped(value)
    if has_unit(value):
        magnitude, unit = magnitude_and_unit(name, value)
        return f"{plain(name, magnitude)!r} {unit}".strip()
    if isinstance(value, Real):
        return float(value)
    # SciPy's root finders pass an array of one element.
    if getattr(value, "size", None) == 1 and hasattr(value, "item"):
        return plain(name, getattr(value, "unmasked", value).item())
    raise _core.InputError(f"{name} takes one number, string or quantity, not {value!r}; batch takes arrays")


def warn_of_plain_masses(name: str, values: Iterable[Any], stacklevel: int) -> None:
    """The command asks for their units. Here a plain number is in SI units, however unlikely that is."""
    least, most = LIKELY_IN_U
    doubtful = next((each for each in values if type(each) in (float, int) and least <= each <= most), None)
    if doubtful is not None:
        message = f"{name}={doubtful:g} is read as {doubtful:g} {SI_UNITS_OF_MASSES[name]}, as a plain number is in SI"
        warnings.warn(f'{message} units. For atomic mass units, write "{doubtful:g} u"', stacklevel=stacklevel + 1)


def all_plain(keywords: dict[str, Any], stacklevel: int = 3) -> dict[str, Any]:
    if not PLAIN.issuperset(map(type, keywords.values())):
        keywords = {name: plain(name, value) for name, value in keywords.items()}
    for name in SI_UNITS_OF_MASSES:
        if name in keywords:
            warn_of_plain_masses(name, [keywords[name]], stacklevel)
    return keywords
