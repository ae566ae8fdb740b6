"""What a handed-off solid remembers, so that it can be updated, checked and known to be out of date.

The solid stays a plain object. The names of these properties and of the record's fields are a file format.
"""

import json
from dataclasses import dataclass, field
from typing import Any

from ...model.codec import decode, encode
from ...model.errors import InputError
from ...model.handover import Peak

_PROPERTIES = {
    "DefeatureRecord": "App::PropertyString",
    "DefeatureAnalyses": "App::PropertyLinkListHidden",
    "DefeatureMembers": "App::PropertyLinkListHidden",  # what the hand-off has put into those
    "DefeatureBonded": "App::PropertyString",  # BREP text: the shape that was solved, if contacts part it
}


@dataclass(frozen=True)
class HandedCase:
    """One load case of a hand-off."""

    origin: str  # the name of the user's analysis, or else the case's own
    analysis: str  # the name of its copy
    peak: Peak  # ours
    solver_settings: dict[str, str] = field(default_factory=dict)  # of the user's analysis at that time
    lacking: tuple[str, ...] = ()  # the labels of the conditions that CalculiX does not get


@dataclass(frozen=True)
class Record:
    """What one hand-off was made from."""

    physics: str | None = None
    present: tuple[int, ...] = ()  # the ids of the features that are back in it
    cases: tuple[HandedCase, ...] = ()
    digest: str = ""  # of the shape and the mesh's settings
    mesh_settings: dict[str, bool | float | str] = field(default_factory=dict)  # those that it has set
    signatures: dict[str, str] = field(default_factory=dict)  # by their names, of the members that it made
    present_in_study: tuple[int, ...] = ()  # the ids that were back in the study's result at that time
    is_superseded: bool = False  # the study has since been solved with other inputs


def record_of(solid: Any) -> Record | None:
    """None for a solid that 0.1.0 has handed off, and for one whose record is damaged."""
    try:
        return decode(Record, json.loads(getattr(solid, "DefeatureRecord", "")))
    except (ValueError, InputError):
        return None


def store_record(solid: Any, record: Record) -> None:
    for name, kind in _PROPERTIES.items():
        if name not in solid.PropertiesList:
            solid.addProperty(kind, name, "Defeature", "", hidden=True)
    solid.DefeatureRecord = json.dumps(encode(record))
