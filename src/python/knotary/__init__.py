"""True values of splines, and grades for other programs' results.

A thin binding of the C library: keyword options are the command's, with _ for -.
"""

from ._commands import Report, run
from ._foreign import spline
from ._library import (
    Error,
    FileError,
    InvalidError,
    LimitError,
    UndecidedError,
    UndefinedError,
    __version__,
)
from ._spline import Spline, interpolate, least_squares
from ._verdicts import audit, check, check_operation, compare, papers, stability

__all__ = [
    "Error",
    "FileError",
    "InvalidError",
    "LimitError",
    "Report",
    "Spline",
    "UndecidedError",
    "UndefinedError",
    "__version__",
    "audit",
    "check",
    "check_operation",
    "compare",
    "interpolate",
    "least_squares",
    "papers",
    "run",
    "spline",
    "stability",
]
