"""Results whose attributes are the fields of the command's JSON."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _core
from ._quantities import all_plain, has_unit, magnitude_and_unit, unwrapped

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# A node computes each field when it is read. A result that was pickled has them all in a dictionary.
Fields = _core.Node | dict[str, Any]
# The names and indices that lead from a result to one of its parts.
Place = tuple[str | int, ...]


def as_array(values: list[Any]) -> Any:
    """What does not apply becomes NaN among numbers, and an empty string among words."""
    # It is imported late, so that the command starts at once and without NumPy's threads.
    import numpy

    kinds = set(map(type, values))
    if type(None) in kinds and bool not in kinds:
        missing = "" if str in kinds else float("nan")
        values = [missing if value is None else value for value in values]
    return numpy.array(values)


class Call:
    """A command with its inputs. After a pickle it is run again, but only if its chart or profile is needed."""

    __slots__ = ("_answered", "command", "keywords")

    def __init__(self, command: str, keywords: dict[str, Any], answered: _core.Answered | None = None) -> None:
        self.command, self.keywords, self._answered = command, keywords, answered

    def answered(self) -> _core.Answered:
        if self._answered is None:
            self._answered = _core.Answered(self.command, self.keywords)
        return self._answered

    def __reduce__(self) -> tuple[Any, ...]:
        return Call, (self.command, self.keywords)


class Record:
    """A part of a result. Each field of its JSON is an attribute, and dir() lists them."""

    def __init__(self, call: Call, place: Place = (), fields: Fields | None = None) -> None:
        self._call, self._place, self._known = call, place, fields

    def _node(self) -> _core.Node:
        if isinstance(self._known, _core.Node):
            return self._known
        node: Any = self._call.answered().document()
        for step in self._place:
            node = node[step]
        found: _core.Node = node
        return found

    def _fields(self) -> Fields:
        if self._known is None:
            self._known = self._node()
        return self._known

    def _read(self, name: str) -> Any:
        return self._wrap(self._fields()[name], (*self._place, name))

    def _wrap(self, value: Any, place: Place) -> Any:
        if isinstance(value, (_core.Node, dict)):
            kind = Profile if place[-1] == "profile" else Equilibrium if place[-2:-1] == ("equilibria",) else Record
            return kind(self._call, place, value)
        if not isinstance(value, list):
            return value
        if value and all(each is None or type(each) is float for each in value):
            return as_array(value)
        return Records(self._wrap(each, (*place, index)) for index, each in enumerate(value))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            # The field "from" is read as from_, since from is one of Python's own words.
            value = self.__dict__[name] = self._read(name.rstrip("_"))
        except KeyError:
            names = ", ".join(self._fields().keys())
            raise AttributeError(f"this {type(self).__name__} has no field {name!r}: choose from {names}") from None
        # The next reader gets the same array.
        if type(value).__name__ == "ndarray":
            value.setflags(write=False)
        return value

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._fields().keys()})

    def to_dict(self) -> dict[str, Any]:
        """Its JSON, as dictionaries and lists."""
        fields = self._fields()
        text = json.dumps(fields) if isinstance(fields, dict) else fields.json()
        whole: dict[str, Any] = json.loads(text or "{}")
        return whole

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._call, self._place, self.to_dict())

    def __repr__(self) -> str:
        # The first few say what it is, and none of those is costly.
        most = 5
        fields = self._fields()
        names = list(fields.keys())
        values = ((name, fields[name]) for name in names[:most])
        shown = [f"{name}={value!r}" for name, value in values if not isinstance(value, (list, dict, _core.Node))]
        return f"{type(self).__name__}({', '.join(shown + ['...'] * (len(names) > len(shown)))})"


class Records(list[Any]):
    """A list of parts. An attribute gives that field of them all, as an array: found.equilibria.xi_centre."""

    def __getitem__(self, index: Any) -> Any:
        part = super().__getitem__(index)
        return Records(part) if isinstance(index, slice) else part

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        values = [getattr(each, name) for each in self]
        is_simple = all(value is None or isinstance(value, (int, float, str)) for value in values)
        return as_array(values) if is_simple else Records(values)


class Profile(Record):
    """An equilibrium against the radius. Each field is an array, such as eta, xi or column_density."""

    def _read(self, name: str) -> Any:
        try:
            return as_array(self._fields()[name])
        except KeyError:
            # A pickle has what is observed only if that was asked for.
            return as_array(self._node()[name])

    def to_dict(self) -> dict[str, Any]:
        """Each field as a list."""
        names = self._fields().keys()
        return {name: list(self._fields()[name]) for name in names}

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(self._fields().keys())})"


class Samples(Profile):
    """A profile at radii of your own. Each field has the shape that they have."""

    def __init__(self, call: Call, shape: tuple[int, ...], fields: Fields) -> None:
        super().__init__(call, (), fields)
        self._shape = shape

    def _read(self, name: str) -> Any:
        return as_array(self._fields()[name]).reshape(self._shape)[()]

    def __reduce__(self) -> tuple[Any, ...]:
        return Samples, (self._call, self._shape, self.to_dict())


class Equilibrium(Record):
    """One equilibrium. Its frequencies, its heat capacity and its profile are computed when they are first read."""

    def at(self, eta: ArrayLike) -> Samples:
        """The solution at any radii. Each is a share of the sphere's radius, from 0 to 1, or a length such as "500 AU"."""
        import numpy

        def share(value: Any) -> Any:
            if isinstance(value, (list, tuple)):
                return [each if type(each) is float else share(each) for each in value]
            value = unwrapped(value)
            if isinstance(value, str) and value.strip()[-1:] not in "0123456789.":
                return self._share_of(_core.metres(value))
            magnitude, unit = magnitude_and_unit("eta", value) if has_unit(value) else (value, "")
            return self._share_of(numpy.asarray(magnitude) * _core.metres(f"1 {unit}")) if unit else magnitude

        radii = numpy.asarray(share(eta), dtype=float)
        return Samples(self._call, radii.shape, self.profile._node().at(radii.ravel().tolist()))

    def _share_of(self, metres: Any) -> Any:
        import numpy

        # It is read anew, since a result that an earlier release pickled has no radius of its own.
        try:
            radius = self._node()["radius_si"]
        except KeyError:
            raise _core.InputError("this sphere is in pure numbers, so give a share of its radius") from None
        # The sphere's own radius may come back from another unit with a little rounding.
        shares = numpy.where(numpy.isclose(metres, radius, rtol=1e-9, atol=0), 1.0, metres / radius)
        if numpy.any(shares > 1):
            raise _core.InputError(f"radius = {numpy.max(metres):g} m is out of range: it must be at most {radius!r} m")
        return shares


class Result(Record):
    """The answer of a command. print() gives the command's table, and a notebook shows its chart."""

    def plot(self, path: str | os.PathLike[str], **options: Any) -> None:
        """Writes the chart as SVG.

        The options are the command's flags for a chart, such as quantity="p", log_y=True or x_range=(0, 0.5).
        """
        if Path(path).suffix.lower() not in ("", ".svg"):
            raise _core.InputError(f"{path} would hold an SVG image: end its name in .svg")
        Path(path).write_text(self._call.answered().chart(all_plain(options)), encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self._call.answered().chart({})

    def __str__(self) -> str:
        return self._call.answered().text()

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._call.answered().caption()}>"


class Solution(Result):
    """Every equilibrium of a sphere, by rising central density. Iterating over it gives them."""

    def __iter__(self) -> Iterator[Equilibrium]:
        yield from self.equilibria

    def __len__(self) -> int:
        return len(self.equilibria)

    def __getitem__(self, index: int) -> Equilibrium:
        return list(self)[index]

    @property
    def stable(self) -> Equilibrium | None:
        """The one that nature picks. There is none if nothing stops a collapse, as in the perfect gas."""
        return next((found for found in self if found.stability == "stable"), None)

    @property
    def selected(self) -> Equilibrium | None:
        """The one that the dashboard would open on: the one that was described, or else the most stable."""
        # A result that an earlier release pickled has no such field.
        whole = self if "selected_equilibrium" in dir(self) else Solution(self._call)
        number: int | None = whole.selected_equilibrium
        return self[number - 1] if number else None

    @property
    def given(self) -> Equilibrium | None:
        """The one that was described by its central density, its contrast or its Emden radius."""
        number: int | None = self.given_equilibrium
        return self[number - 1] if number else None

    def __repr__(self) -> str:
        found = ", ".join(f"{getattr(each, 'verdict', each.stability)} {each.kind}" for each in self) or "no equilibrium"
        return f"{super().__repr__()[:-1]}: {found}>"
