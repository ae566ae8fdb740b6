"""What crosses to a worker process and back: a line of JSON, then the bytes of the arrays in it."""

import json
from typing import IO, Any

import numpy as np


def send(pipe: IO[bytes], message: Any) -> None:
    """Writes a message of numbers, text and arrays, in lists and dictionaries."""
    arrays = []

    def described(array: np.ndarray) -> dict[str, Any]:
        arrays.append(array)
        return {"dtype": array.dtype.str, "shape": array.shape}

    pipe.write(json.dumps(message, default=described).encode() + b"\n")
    for array in arrays:
        pipe.write(array.tobytes())
    pipe.flush()


def receive(pipe: IO[bytes]) -> Any:
    """Raises an EOFError if the other side has gone."""

    def filled(entry: dict[str, Any]) -> Any:
        if entry.keys() != {"dtype", "shape"}:
            return entry
        size = np.dtype(entry["dtype"]).itemsize * int(np.prod(entry["shape"]))
        if len(content := pipe.read(size)) < size:
            raise EOFError
        return np.frombuffer(content, entry["dtype"]).reshape(entry["shape"]).copy()

    if not (line := pipe.readline()).endswith(b"\n"):
        raise EOFError
    return json.loads(line, object_hook=filled)
