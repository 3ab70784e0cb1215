"""What the package raises, and what it warns with."""

import inspect
import warnings


class InputError(ValueError):
    """An argument cannot be used. The message names the place, the value and the way out."""

    __module__ = "flexhedra"


class JavaError(RuntimeError):
    """Java is missing or too old, or ended without an answer. The arguments are not at fault."""

    __module__ = "flexhedra"


class FlexhedraWarning(UserWarning):
    """Something to know about a result that is valid, such as a row that was skipped."""

    __module__ = "flexhedra"


def warn(message: str) -> None:
    """Warns at the user's line that called the package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("flexhedra."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, FlexhedraWarning, stacklevel=level)
