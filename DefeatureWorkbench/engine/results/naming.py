"""Features in the sentences of warnings."""

from collections.abc import Iterable, Sized

MOST_NAMED = 4


def listed(labels: Iterable[str]) -> str:
    *first, last = labels
    if len(first) >= MOST_NAMED:
        first, last = first[: MOST_NAMED - 1], f"{len(first) + 2 - MOST_NAMED} others"
    return f"{', '.join(first)} and {last}" if first else last


def it_or_them(things: Sized) -> str:
    return "it" if len(things) == 1 else "them"
