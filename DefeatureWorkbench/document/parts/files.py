"""Opens and writes the files of parts with FreeCAD, so that faces have the numbers that its user sees."""

import codecs
import contextlib
import itertools
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import FreeCAD
import Part

from ...model.errors import ComputationError, InputError
from ...model.formats import FORMATS, check_part_file
from ...model.paths import PathLike, replacing
from .appearance import add_appearance
from .choosing import add_shape, only_part
from .references import global_shape
from .solids import labels_from, store_labels

_FREECAD_ERRORS = (OSError, RuntimeError, ValueError, Part.OCCError)
_STEP_UNIT = "write.step.unit"


@contextlib.contextmanager
def opened(path: PathLike) -> Iterator[Any]:
    """The file as a document, which is never recomputed. Another format becomes one with one object."""
    file = Path(path)
    is_document = check_part_file(file) == "FCStd"
    already_open, active = set(FreeCAD.listDocuments()), FreeCAD.ActiveDocument
    try:
        try:
            if is_document:
                doc = FreeCAD.openDocument(str(file.absolute()), hidden=True)
            else:
                doc = FreeCAD.newDocument("Part", hidden=True)
                _add_file(doc, file)
        except _FREECAD_ERRORS as error:
            raise InputError(f"FreeCAD cannot read {file}: {error}. Save or export it again.") from None
        yield doc
    finally:
        for name in set(FreeCAD.listDocuments()) - already_open:  # linked documents open too
            FreeCAD.closeDocument(name)
        if active is not None:
            FreeCAD.setActiveDocument(active.Name)


def read_shape(path: PathLike) -> Any:
    """The shape of a file's only part, where the user sees it."""
    with opened(path) as doc:
        return global_shape(only_part(doc, f"Save the one that you mean from {path} in a file of its own."))


def shape_of(brep: str) -> Any:
    shape = Part.Shape()
    shape.importBrepFromString(brep, False)
    return shape


def write_shape(path: PathLike, brep: str) -> None:
    """Writes BREP text in the format that the file's extension names."""
    kind = FORMATS.get(Path(path).suffix.lower())
    if kind not in ("STEP", "BREP"):
        raise InputError(f"{path} has an unknown extension. Use .step or .brep.")
    with _checked_draft(path) as draft:
        if kind == "BREP":
            draft.write_bytes(brep.encode())
        else:
            _export_step(shape_of(brep), draft)


def write_document(path: PathLike, doc: Any) -> None:
    """Saves a copy, so that the document still belongs to its own file."""
    with _checked_draft(path) as draft:
        saved = draft.with_suffix(".FCStd")  # FreeCAD may add this to any other spelling
        doc.saveCopy(str(saved))
        if not FreeCAD.GuiUp:
            add_appearance(saved, doc)
        saved.replace(draft)


@contextlib.contextmanager
def _checked_draft(path: PathLike) -> Iterator[Path]:
    """FreeCAD and OCCT do not always notice that the disk is full, so what they wrote is checked."""
    with replacing(path) as draft:
        try:
            yield draft
            check_part_file(draft)
        except (*_FREECAD_ERRORS, InputError, BadZipFile) as error:
            raise ComputationError(
                f"{path} could not be written in full, so nothing was changed. Check that the disk has room."
            ) from error


def _export_step(shape: Any, path: Path) -> None:
    """In mm. If the user prefers another unit, FreeCAD 1.0 would name that one and not convert."""
    preferred = Part.exportUnits()[_STEP_UNIT]
    Part.setStaticValue(_STEP_UNIT, "MM")
    try:
        shape.exportStep(str(path))
    finally:
        Part.setStaticValue(_STEP_UNIT, preferred)


def _add_file(doc: Any, file: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="defeature-") as folder:
        copy = Path(folder, f"part{file.suffix.lower()}")
        try:
            _copy_tidily(file, copy)
        except OSError as error:
            raise ComputationError(
                f"{file} could not be copied to the temporary folder: {error.strerror}. Make room there."
            ) from None
        shape = Part.read(str(copy))
        if shape.isNull() or not shape.Faces:
            raise InputError(
                f"{file} holds no solid and no face, or is damaged. Export it again, as a solid."
            )
        obj = add_shape(doc, shape, file.stem)
        if shape.countElement("Solid") > 1 and FORMATS[copy.suffix] == "STEP":
            store_labels(obj, _product_names(copy, shape.Solids))


def _product_names(file: Path, solids: list[Any]) -> list[str]:
    """What a STEP file calls each solid. Only FreeCAD's other reader, which makes objects, knows that."""
    import Import

    scratch = FreeCAD.newDocument("Names", hidden=True, temp=True)
    try:
        Import.insert(str(file), scratch.Name)
        labels = labels_from(scratch.RootObjects, solids)
    except _FREECAD_ERRORS:
        return []
    finally:
        FreeCAD.closeDocument(scratch.Name)
    # FreeCAD numbers the labels of a product's later copies.
    firsts = (next(index for index, other in enumerate(solids) if other.isPartner(each)) for each in solids)
    return [labels[first] for first in firsts]


def _copy_tidily(file: Path, copy: Path) -> None:
    """OCCT stumbles over a byte-order mark, some line ends, and blanks at the end of a line."""
    with file.open(encoding="latin-1") as lines, copy.open("w", encoding="latin-1", newline="") as tidy:
        if lines.read(len(codecs.BOM_UTF8)) != codecs.BOM_UTF8.decode("latin-1"):
            lines.seek(0)
        tidy.writelines(line.rstrip(" \t\n") + "\n" for line in itertools.dropwhile(str.isspace, lines))
