"""Finds libmatpoint, and turns its statuses into exceptions."""
import ctypes as c
import os
from pathlib import Path
from typing import TYPE_CHECKING, Optional, Union

import numpy as np
import numpy.typing as npt

if TYPE_CHECKING:
    from ._run import Result

Array = npt.NDArray[np.float64]
FileName = Union[str, "os.PathLike[str]"]

SONAME = "libmatpoint.so.0"
MESSAGE_SIZE = 4096
BAD_INPUT, STOPPED = 2, 3


class Error(Exception):
    """Its text is the program's message."""


class BadInput(Error, ValueError):
    pass


class Stopped(Error):
    """A path could not be followed, or an increment must be cut."""

    result: Optional["Result"] = None  # of a path: the rows that were reached


def _load() -> c.CDLL:
    """`make install` puts a link beside this file; in the source tree it is in build/."""
    here = Path(__file__).resolve().parent
    near = [path for path in (here / SONAME, here.parents[1] / "build" / SONAME) if path.exists()]
    return c.CDLL(os.environ.get("MATPOINT_LIBRARY") or str(near[0] if near else SONAME))


library = _load()
library.matpoint_version.restype = library.matpoint_law_state_name.restype = c.c_char_p
library.matpoint_law_state_size.restype = c.c_size_t


def version() -> str:
    return decode(library.matpoint_version())


def decode(text: bytes) -> str:
    return text.decode(errors="replace")


def encode(text: Optional[FileName]) -> Optional[bytes]:
    return None if text is None else os.fsencode(text)


def attempt(function: str, *arguments: object) -> Optional[Error]:
    """For a function whose last argument is its error. A failed check is no error."""
    message = c.create_string_buffer(MESSAGE_SIZE)
    status = getattr(library, function)(*arguments, message)
    if status < BAD_INPUT:
        return None
    return (Stopped if status == STOPPED else BadInput)(decode(message.value))


def call(function: str, *arguments: object) -> None:
    error = attempt(function, *arguments)
    if error:
        raise error
