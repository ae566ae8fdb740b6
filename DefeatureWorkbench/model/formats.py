"""The file formats of parts, and the checks that spare FreeCAD and OCCT a file that is not sound."""

import os
import re
import zipfile
import zlib
from pathlib import Path
from typing import Literal
from xml.parsers import expat

from .errors import InputError
from .file_check import check_file
from .limits import MAX_PART_BYTES, MAX_UNPACKED_BYTES, MEGABYTE

Format = Literal["FCStd", "STEP", "IGES", "BREP"]

FORMATS: dict[str, Format] = {
    ".fcstd": "FCStd",
    ".step": "STEP",
    ".stp": "STEP",
    ".iges": "IGES",
    ".igs": "IGES",
    ".brep": "BREP",
    ".brp": "BREP",
}

_STARTS: dict[Format, bytes] = {
    "FCStd": rb"\APK\x03\x04",
    "STEP": rb"(?i)ISO-10303-21\s*;",
    "BREP": rb"CASCADE Topology V\d",
    "IGES": rb"(?m)S[ 0]{6}1\s*$",
}
_ENDS: dict[Format, bytes] = {
    "STEP": rb"(?i)END-ISO-10303-21\s*;",
    "BREP": rb"\n[01]{7}\s+([-+ie]\d+ \d+\s+)*\*\s+[-+ie]1 \d+",  # the last shape, then the root
    "IGES": rb"(?m)T[ 0]{6}1\W*$",
}
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.error, EOFError, KeyError, OSError, RuntimeError, ValueError)
_START, _END = 65536, 4 * MEGABYTE  # how much is read at each end


def check_part_file(path: Path) -> Format:
    """The file's format, once its name, size, start and end agree with that."""
    check_file(path, MAX_PART_BYTES)
    named = FORMATS.get(path.suffix.lower())
    with path.open("rb") as file:
        start = file.read(_START).replace(b"\r", b"\n")
        file.seek(max(0, file.seek(0, os.SEEK_END) - _END))
        end = file.read().replace(b"\r", b"\n")
    found = next((name for name, mark in _STARTS.items() if re.search(mark, start)), None)
    if named is None:
        raise InputError(f"{path} has an unknown extension. Give an FCStd, STEP, IGES or BREP file.")
    if found is None:
        raise InputError(f"{path} is not in the {named} format, despite its name. Save or export it again.")
    if found != named:
        content = "is a zip archive, as FCStd files are" if found == "FCStd" else f"holds {found} data"
        raise InputError(f"{path} {content}, but is named as {named}. Correct its extension.")
    if named == "FCStd":
        _check_archive(path)
    elif not re.search(_ENDS[named], end):
        raise InputError(f"{path} is cut short: its end is missing. Copy or export it again.")
    return named


def _check_archive(path: Path) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if size > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"{path} unpacks to {size // MEGABYTE} MB, and the limit is "
                    f"{MAX_UNPACKED_BYTES // MEGABYTE} MB. Save a copy without its meshes and results."
                )
            sound = archive.testzip() is None
            with archive.open("Document.xml") as xml:  # FreeCAD would silently load half of a broken one
                expat.ParserCreate().ParseFile(xml)
    except _DAMAGE:
        sound = False
    if not sound:
        raise InputError(
            f"{path} is damaged or cut short, or is no FreeCAD document. "
            "Copy it again, or use the .FCBak file beside it."
        )
