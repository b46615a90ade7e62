"""From what a user passes to the numbers and strings that the solver reads."""

from numbers import Real
from typing import Any

from . import _core

PLAIN = frozenset({float, int, str, bool, type(None)})


def has_unit(value: Any) -> bool:
    return getattr(value, "unit", None) is not None or getattr(value, "units", None) is not None


def magnitude_and_unit(name: str, quantity: Any) -> tuple[Any, str]:
    """Of a quantity of astropy's or pint's. Its own library converts it, so its own definitions count."""
    # A column of an astropy table holds a quantity.
    quantity = getattr(quantity, "quantity", quantity)
    if hasattr(quantity, "to_base_units"):
        ways = [(each.magnitude, format(each.units, "~C")) for each in (quantity.to_base_units(), quantity)]
    elif hasattr(quantity, "decompose"):
        ways = [(each.value, str(each.unit)) for each in (quantity.decompose(), quantity)]
    else:
        raise _core.InputError(f"{name}: the unit of a {type(quantity).__name__} cannot be read; give it in a string")
    if not ways[0][1] and _core.size_in_si(name, "") is None:
        raise _core.InputError(f"{name} needs a unit, but its quantity is dimensionless")
    # A temperature in keV or a molar mass in u has another dimension in SI units, and is passed as it is.
    return next((way for way in ways if _core.size_in_si(name, way[1])), ways[-1])


def plain(name: str, value: Any) -> Any:
    """One value as a number or a string. A pair becomes a range, and a list of strings stays."""
    if type(value) in PLAIN:
        return value
    if isinstance(value, (list, tuple)) and all(isinstance(each, str) for each in value):
        return list(value)
    if isinstance(value, (list, tuple)) and name.endswith("_range"):
        return ":".join(str(plain(name, each)) for each in value)
    if has_unit(value):
        magnitude, unit = magnitude_and_unit(name, value)
        return f"{plain(name, magnitude)!r} {unit}".strip()
    # NumPy's masked array hides the unit of what it holds.
    if getattr(value, "shape", None) == () and not hasattr(value, "mask"):
        return plain(name, value.item())
    if isinstance(value, Real):
        return float(value)
    raise _core.InputError(f"{name} takes one number, string or quantity, not {value!r}; batch takes arrays")


def all_plain(keywords: dict[str, Any]) -> dict[str, Any]:
    if PLAIN.issuperset(map(type, keywords.values())):
        return keywords
    return {name: plain(name, value) for name, value in keywords.items()}
