"""The refusals that one click cures, which are known by the command line's flag in them."""

import re
from typing import NamedTuple

from ..qt import QT_TRANSLATE_NOOP, translate

_FLAG = re.compile(r" \(--[\w-]+\)")
_CURES = {
    "as_linear": QT_TRANSLATE_NOOP("Defeature", "Use the stand-in"),
    "bonded": QT_TRANSLATE_NOOP("Defeature", "Bond them"),
}


class Cure(NamedTuple):
    """A switch of the study, and the text of the button that turns it on."""

    keyword: str
    text: str


def cure_for(refusal: str) -> Cure | None:
    named = (keyword for keyword in _CURES if f"--{keyword.replace('_', '-')}" in refusal)
    return next((Cure(keyword, translate("Defeature", _CURES[keyword])) for keyword in named), None)


def without_flags(refusal: str) -> str:
    return _FLAG.sub("", refusal)
