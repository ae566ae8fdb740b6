"""Writing to a path, all or nothing."""

import contextlib
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from .errors import ComputationError, InputError

PathLike = str | os.PathLike[str]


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
