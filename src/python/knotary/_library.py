"""The C library: its functions, its errors, and the lifetime of what it allocates."""

import ctypes
import threading
from ctypes import CFUNCTYPE, POINTER, Structure, byref, c_char_p, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any


class Error(Exception):
    """Carries the library's message."""


class InvalidError(Error, ValueError):
    """Malformed input, or options that do not go together."""


class UndefinedError(Error, ArithmeticError, ValueError):
    """There is no answer: a pole, a parameter outside the domain, a knot that must stay."""


class LimitError(Error, RuntimeError):
    """Past a limit, which the option `limit` can raise."""


class UndecidedError(Error, ArithmeticError):
    """Not decided at the precision allowed."""


class FileError(Error, OSError):
    """The operating system refused a read or a write."""


ERRORS = {1: InvalidError, 2: UndefinedError, 3: LimitError, 4: UndecidedError, 5: FileError}
Message = ctypes.c_char * 1024
Note = CFUNCTYPE(None, c_void_p, c_char_p)
Progress = CFUNCTYPE(c_int, c_void_p, c_char_p, c_size_t, c_size_t)
Answer = CFUNCTYPE(c_void_p, c_void_p, c_char_p)


class Axis(Structure):
    _fields_ = [
        ("degree", c_int),
        ("periodic", c_int),
        ("knots", c_void_p),
        ("knot_count", c_size_t),
        ("point_count", c_size_t),
    ]


class Input(Structure):
    _fields_ = [
        ("name", c_char_p),
        ("content", c_char_p),
        ("length", c_size_t),
        ("spline", c_void_p),
    ]


class Host(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("context", c_void_p),
        ("inputs", POINTER(Input)),
        ("input_count", c_size_t),
        ("note", Note),
        ("progress", Progress),
        ("write", c_void_p),
        ("answer", Answer),
    ]


# ctypes releases the interpreter's lock for each call.
library = ctypes.CDLL(str(Path(__file__).with_name("libknotary.so")))

# The result, then the arguments: a pointer, a string, a size, an int, or nothing.
TYPES = {"p": c_void_p, "s": c_char_p, "z": c_size_t, "i": c_int, "-": None}
SIGNATURES = {
    "version": "s",
    "text_free": "-p",
    "thread_end": "-",
    "run": "ippzpp",
    "options_new": "p",
    "options_set": "ipssp",
    "options_watch": "ippp",
    "options_free": "-p",
    "spline_new": "ippzpzppp",
    "spline_read": "ipspp",
    "spline_parse": "ipspp",
    "spline_text": "ipppp",
    "spline_free": "-p",
    "spline_axes": "zp",
    "spline_dimension": "zp",
    "spline_degree": "ipz",
    "spline_is_periodic": "ipz",
    "spline_knots": "zppz",
    "spline_points": "zpp",
    "spline_weights": "zpp",
    "spline_alive": "zp",
    "sampler_new": "ipppp",
    "sampler_free": "-p",
    "sampler_eval": "ipppzp",
    "sampler_basis": "ippppzp",
    "check": "ippppzpp",
    "check_basis": "ipppppzpp",
    "report_status": "ip",
    "report_text": "sp",
    "report_json": "sp",
    "report_free": "-p",
}
for name, letters in SIGNATURES.items():
    prototype = getattr(library, f"kn_{name}")
    prototype.restype, *arguments = [TYPES[letter] for letter in letters]
    prototype.argtypes = arguments

__version__: str = library.kn_version().decode()


def encoded(string: str) -> bytes:
    if "\0" in string:
        raise InvalidError(f"{string[:60]!r} holds a NUL")
    return string.encode(errors="surrogateescape")


def error_of(status: int, message: ctypes.Array[ctypes.c_char]) -> Error:
    return ERRORS.get(status, Error)(message.value.decode(errors="replace"))


class ThreadEnd:
    """Kept in a thread's own storage, and so dropped as that thread ends."""

    def __init__(self) -> None:
        self.thread = threading.get_ident()

    def __del__(self, current: Any = threading.get_ident, end: Any = library.kn_thread_end) -> None:
        if current() == self.thread:
            end()


this_thread = threading.local()


def call(function: Any, *arguments: Any) -> None:
    """Calls a function that returns a status and takes a kn_error last."""
    if not hasattr(this_thread, "end"):
        this_thread.end = ThreadEnd()
    message = Message()
    status = function(*arguments, message)
    if status != 0:
        raise error_of(status, message)


class Owned:
    """A pointer that is freed with this object, or with the last of those that need it. They are
    counted here, since the collector of cycles finalises objects in any order."""

    def __init__(self, free: Any, needs: "Owned | None" = None) -> None:
        self._as_parameter_ = c_void_p()
        self.free = free
        self.needs = needs
        self.holders = [True]  # a list's append and pop are atomic, and the last pop gives True
        if needs is not None:
            needs.holders.append(False)

    def __del__(self) -> None:
        if self.holders.pop():
            self.free(self._as_parameter_)
            if self.needs is not None:
                self.needs.__del__()

    def made_by(self, function: Any, *arguments: Any) -> "Owned":
        call(function, byref(self._as_parameter_), *arguments)
        return self
