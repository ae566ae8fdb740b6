"""Reads a TOML file that a person typed: any common encoding, keys in any case, and no unknown keys."""

import codecs
import contextlib
import re
import tomllib
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from .errors import InputError
from .file_check import check_file
from .limits import MAX_SETUP_BYTES
from .spelling import quote, suggest

Table = dict[str, Any]

_HEADER = re.compile(r"^[ \t]*\[\[?[\w. ]+\]", re.MULTILINE)
_CURLY_QUOTES = re.compile(r'([=\[,]\s*)[“„]([^"“”\n]*)[”“]')  # around a value, from a word processor


def read_toml(path: Path) -> Table:
    check_file(path, MAX_SETUP_BYTES)
    text = re.sub(r"\r+\n?", "\n", _text(path.read_bytes())).replace("\N{NO-BREAK SPACE}", " ")
    text = _CURLY_QUOTES.sub(r'\1"\2"', text)
    text = _HEADER.sub(
        lambda header: header[0].lower(), text
    )  # so that [[Case]] and [[case]] keep their order
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path} is not valid TOML: {error}. "
            'Put quantities, formulas and numbers with a decimal comma in straight quotes: "1,5 MPa".'
        ) from None


def _text(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8").lstrip("\N{BYTE ORDER MARK}")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def table(data: Any, keys: Collection[str], top_keys: Collection[str] = ()) -> Table:
    """The table with its keys in lower case, all of which must be known. `top_keys` are the whole file's."""
    if not isinstance(data, dict):
        raise InputError(f"{quote(data)} is not a table. Give one with the keys {', '.join(keys)}.")
    checked: Table = {}
    for spelled, value in data.items():
        key = spelled.strip().lower()
        if key not in keys and key in top_keys:
            raise InputError(f"The key {key!r} belongs to the whole file. Move it above the first [table].")
        if key not in keys:
            raise InputError(f"The key {quote(spelled)} is unknown here. {suggest(key, keys)}")
        if key in checked:
            raise InputError(f"The key {key!r} is given twice. Keep one.")
        checked[key] = value
    return checked


def as_list(data: Any) -> list[Any]:
    """A single item may stand for a list of one."""
    return data if isinstance(data, list) else [data]


def choice(data: Any, choices: Collection[str]) -> Any:
    word = str(data).strip().lower()
    if word not in choices:
        raise InputError(f"{quote(data)} is unknown. {suggest(word, choices)}")
    return word


@contextlib.contextmanager
def place(name: object) -> Iterator[None]:
    """Says where an input error arose, as in "plate.toml: boundary 2: flux: …"."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
