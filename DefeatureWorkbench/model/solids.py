"""Which solids of a part a name means: Solid2, or what the user calls them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase

from .errors import InputError
from .spelling import quote, suggest

_NUMBERED = re.compile(r"(?:solid ?)?([1-9][0-9]{0,8})")


@dataclass(frozen=True)
class SolidNames:
    """The solids of a part, as its user may name them. A label means all that have it, and * is any text."""

    count: int | None = None  # None if the part is not at hand
    labels: tuple[str, ...] = ()

    @property
    def every(self) -> range:
        return range(1, (self.count or 0) + 1)

    def numbers(self, names: Iterable[str | int]) -> tuple[int, ...]:
        """Counted from 1, as in Solid2."""
        return tuple(dict.fromkeys(number for name in names for number in self._find(str(name).strip())))

    def selectors(self, names: Iterable[str | int]) -> tuple[str, ...]:
        return tuple(f"Solid{number}" for number in self.numbers(names))

    def listed_in(self, text: str) -> tuple[int, ...]:
        """Those of a list such as "Solid1,Cap". A label may have commas of its own."""
        return self.numbers([text] if self._labelled(text) else re.split("[,;]", text))

    def described(self, number: int) -> str:
        label = self.labels[number - 1] if self.labels else ""
        return f"Solid{number} ({label})" if label else f"Solid{number}"

    def _find(self, name: str) -> tuple[int, ...]:
        match = _NUMBERED.fullmatch(_plain(name))
        if match and (self.count is None or int(match[1]) <= self.count):
            return (int(match[1]),)  # though another solid may have that for its label
        if labelled := self._labelled(name):
            return labelled
        raise InputError(f"There is no solid {quote(name)}. {self._advice(name)}")

    def _labelled(self, name: str) -> tuple[int, ...]:
        labels = {number: label for number, label in enumerate(self.labels, 1) if label}
        pattern = _plain(name).replace("[", "[[]").replace("?", "[?]")
        exact = tuple(number for number, label in labels.items() if label == name)
        return exact or tuple(number for number in labels if fnmatchcase(_plain(labels[number]), pattern))

    def _advice(self, name: str) -> str:
        if self.count is None:
            return "Write Solid2, counted from 1."
        if self.count < 2:
            return f"The part has {'only Solid1' if self.count else 'none'}. Name none, for the whole part."
        numbered = f"The part has Solid1 to Solid{self.count}."
        labels = list(dict.fromkeys(filter(None, self.labels)))
        return f"{numbered} {suggest(name, labels)}" if labels else numbered


def _plain(name: str) -> str:
    return " ".join(name.casefold().split())
