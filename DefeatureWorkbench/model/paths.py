"""Where our own files are, checks on the files that users name, and writing that is all or nothing."""

import contextlib
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from .errors import ComputationError, InputError
from .limits import MEGABYTE

PathLike = str | os.PathLike[str]

PACKAGE = Path(__file__).absolute().parents[1]
# The folder with package.xml. A wheel has no folder around the package, so it carries one inside.
ADDON = PACKAGE / "addon" if (PACKAGE / "addon").is_dir() else PACKAGE.parent
RESOURCES = ADDON / "resources"


def check_file(path: Path, max_bytes: int) -> int:
    """The file's size. Refuses what is not a readable file of a sane size."""
    try:
        if not path.is_file():
            state = "is not a file" if path.exists() else "does not exist"
            raise InputError(f"{path} {state}. Check the path.")
        with path.open("rb") as file:
            size = file.seek(0, os.SEEK_END)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check its permissions.") from None
    if size == 0:
        raise InputError(f"{path} is empty. Save or export it again.")
    if size > max_bytes:
        raise InputError(
            f"{path} has {size / MEGABYTE:.0f} MB, and the limit is {max_bytes // MEGABYTE} MB. "
            "Check that it is the right file, and leave out what the study does not need."
        )
    return size


@contextlib.contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Gives a draft to write, which takes the place of `path` only if the block ends well.

    The draft has the file's name, in a folder of its own, so a library may write what it likes beside it.
    """
    target = Path(path).resolve()  # write through a link, not over it
    folder = target.with_name(f".defeature-{os.getpid()}-{os.urandom(4).hex()}")
    draft = folder / Path(path).name
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{path} is not a file. Give the name of a file to write.")
        folder.mkdir()
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise ComputationError(
            f"{path} could not be written: {error.strerror or error}. "
            "Check that its folder exists, may be written to and has room."
        ) from None
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def remove_drafts(path: PathLike, pid: int) -> None:
    """Removes what a process left behind, if it was killed while it wrote `path`."""
    for folder in Path(path).resolve().parent.glob(f".defeature-{pid}-*"):
        shutil.rmtree(folder, ignore_errors=True)


def write_atomically(path: PathLike, data: bytes | str) -> None:
    """Text is written as UTF-8, with its line ends as they are."""
    with replacing(path) as draft:
        draft.write_bytes(data.encode(errors="replace") if isinstance(data, str) else data)
