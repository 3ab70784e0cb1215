"""What an argument may be, and how a function learns its keywords."""

import datetime
import functools
import inspect
import os
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Protocol, TypeAlias, TypedDict, TypeVar, get_type_hints, runtime_checkable

import numpy as np
import pandas as pd

FilePath: TypeAlias = str | os.PathLike[str]


@runtime_checkable
class Saveable(Protocol):
    """A result, which stands for the file or folder that it can be saved as."""

    def save(self, path: FilePath, /) -> None: ...


Table: TypeAlias = pd.DataFrame | FilePath
Series: TypeAlias = float | pd.Series | pd.DataFrame | FilePath
NamedSeries: TypeAlias = Mapping[str, Series] | pd.DataFrame
Texts: TypeAlias = str | Sequence[str] | Mapping[str, str]
Duration: TypeAlias = str | datetime.timedelta | np.timedelta64 | pd.offsets.BaseOffset
Time: TypeAlias = str | datetime.date | np.datetime64
Zone: TypeAlias = str | datetime.tzinfo
Folder: TypeAlias = Saveable | FilePath
Progress: TypeAlias = bool | Callable[[str, float], None]


@dataclass(frozen=True)
class Option:
    """An option as Java declares it."""

    flag: str
    type: str
    placeholder: str
    help: str


class Common(TypedDict, total=False):
    """The keywords that are the package's own."""

    progress: Annotated[
        Progress | None,
        Option(
            "",
            "",
            "",
            "Whether to show the progress of long work, or a function of the stage and the share of it that "
            "is done. Default: shown in a notebook and on a terminal.",
        ),
    ]


@functools.cache
def options_in(keywords: type) -> dict[str, Option]:
    """The options of a class in `_keywords`, by their keywords, with the package's own last."""
    hints = get_type_hints(keywords, include_extras=True)
    names = sorted(hints, key=lambda name: name in Common.__annotations__)
    return {name: hints[name].__metadata__[0] for name in names}


Function = TypeVar("Function", bound=Callable[..., Any])


def takes(keywords: type) -> Callable[[Function], Function]:
    """Spells out a function's `**options`, for `help` and for completion in a notebook."""

    def describe(function: Function) -> Function:
        options = options_in(keywords)
        signature = inspect.signature(function)
        own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        added = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in options]
        function.__dict__["__signature__"] = signature.replace(parameters=own + added)
        helps = [
            textwrap.fill(f"{name}: {option.help}", 100, initial_indent="    ", subsequent_indent=" " * 8)
            for name, option in options.items()
        ]
        function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "", "Keywords:", *helps])
        return function

    return describe
