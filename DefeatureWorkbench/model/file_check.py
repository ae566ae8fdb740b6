"""The check on a file that a user names, before it is read."""

import os
from pathlib import Path

from .errors import InputError
from .limits import MEGABYTE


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
