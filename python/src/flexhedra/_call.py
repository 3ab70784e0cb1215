"""One call of a Java command: from Python's arguments to its flags and files, and back."""

import datetime
import difflib
import json
import math
import numbers
import os
import re
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from flexhedra import _frames, _java, _progress, _zones
from flexhedra._errors import InputError, warn
from flexhedra._places import Places, Rows
from flexhedra._types import Common, Option, Saveable, options_in

OUT = "out"
MADE_BY = {
    "aggregate": "aggregate",
    "aggregates": "aggregate",
    "path": "aggregate",
    "dispatch": "optimise",
    "plan": "plan",
    "previous": "plan",
}
HIGH_PRICE = 3
OTHER_UNIT = re.compile(r"(?<![a-z])([mg]?wh?|ct|cents?|pence|p(?=/))(?![a-z])", re.IGNORECASE)


@dataclass(frozen=True)
class Output:
    """All that a command gave. A command that writes one file calls it `OUT`."""

    summary: dict[str, Any]
    files: dict[str, bytes]
    places: Places
    readings: list[str]


@dataclass(frozen=True)
class Site:
    """An aggregate that is to be merged, and the name that it gets if it has limits."""

    name: str
    aggregate: object


def call(
    command: str,
    inputs: Mapping[str, object],
    keywords: type = Common,
    options: Mapping[str, Any] | None = None,
    *,
    zone: str | None = None,
    writes: bool = True,
) -> Output:
    """Runs a command on its positional `inputs`. `zone` is that of an aggregate or a dispatch among them."""
    given = {name: value for name, value in (options or {}).items() if value is not None}
    declared = options_in(keywords)
    for name in (options or {}).keys() - declared.keys():
        near = " or ".join(f"`{each}`" for each in difflib.get_close_matches(name, declared, 2))
        advice = f"Did you mean {near}?" if near else "Its help lists those that it has."
        raise InputError(f"{command} has no keyword `{name}`. {advice}")
    progress = given.pop("progress", None)

    with tempfile.TemporaryDirectory(prefix="flexhedra-") as temporary:
        folder = Path(temporary)
        arguments = _Arguments(folder, decimal="," if given.get("decimal") == "comma" else ".")
        words = [command, *(arguments.positional(name, value) for name, value in inputs.items())]
        for name, value in given.items():
            words += arguments.flags(name, declared[name], value)
        if "zone" in declared and "zone" not in given and "sessions" in inputs:
            if chosen := arguments.zone or zone:
                words.append(f"--zone={chosen}")
        with _progress.shown(progress) as show:
            answer = _java.run([*words, "--json", *([f"--out={OUT}"] if writes else [])], folder, show)
        written = sorted((folder / OUT).iterdir()) if (folder / OUT).is_dir() else list(folder.glob(OUT))
        files = {file.name: file.read_bytes() for file in written}

    places = arguments.places
    summary = json.loads(answer.result or "{}")
    known_zone = arguments.zone or zone
    # A `start` with no zone is meant in that of the data, if the data has one.
    naive = arguments.naive_frames + ([] if known_zone else arguments.naive_options)
    if naive and "zone" not in given:
        used = summary.get("zone") or known_zone or "this machine's zone"
        where = ", ".join(naive)
        warn(f"Times with no zone, in {where}, were read in {used}. To choose, set `zone`.")
    for warning in answer.warnings:
        warn(places.reworded(warning))
    if answer.error:
        raise InputError(places.reworded(answer.error))
    if "warnings" in summary:
        summary["warnings"] = [places.reworded(warning) for warning in summary["warnings"]]
    return Output(summary, files, places, [places.reworded(note) for note in answer.notes])


class _Arguments:
    """Words for the command line. A frame becomes a file that is named as its argument, for the messages."""

    def __init__(self, folder: Path, decimal: str) -> None:
        self.folder = folder
        self.decimal = decimal
        self.places = Places()
        self.zone: str | None = None
        self.naive_frames: list[str] = []
        self.naive_options: list[str] = []

    def positional(self, name: str, value: object) -> str:
        if name == "sessions":
            file = self._table(name, value, "log")
            self.places.sessions = self.places.inputs[file]
            return file
        return self._site(name, value) if isinstance(value, Site) else self._stored(name, value)

    def _site(self, name: str, site: Site) -> str:
        """Java names a site after its file."""
        if not re.fullmatch(r'[^\x00-\x1f/\\:*?"<>|]{1,100}', site.name):
            raise InputError(
                f'{site.name!r} cannot name a site. Give 1 to 100 characters, without /\\:*?"<>|.'
            )
        stored = self.folder / self._stored(name, site.aggregate)
        file = os.path.join(f"part{len(self.places.inputs)}", f"{site.name}.json")
        (self.folder / file).parent.mkdir()
        shutil.copyfile(stored, self.folder / file)
        self.places.inputs[file] = None
        self.places.aliases[file] = f"`{name}`"
        return file

    def flags(self, name: str, option: Option, value: object) -> list[str]:
        if option.type == "FLAG":
            if not isinstance(value, bool | np.bool_):
                raise _wrong(name, value, "True or False")
            return [option.flag] if value else []
        return [f"{option.flag}={text}" for text in self._values(name, option, value)]

    def _values(self, name: str, option: Option, value: object) -> list[str]:
        if option.type == "SERIES":
            return [self._series(name, option, value)]
        if option.type == "NAMED_SERIES":
            if isinstance(value, pd.DataFrame):
                value = {key: column.rename(None) for key, column in value.items()}
            if not isinstance(value, Mapping):
                raise _wrong(name, value, "a dictionary with a number, a series or a path for each name")
            return [
                f"{_key(name, key)}={self._series(f'{name}[{key}]', option, each)}"
                for key, each in value.items()
            ]
        if option.placeholder == "DIR":
            return [self._stored(name, value)]
        is_list_of_pairs = option.placeholder.endswith(",...")
        if option.type == "TABLE" and not is_list_of_pairs:
            return [self._table(name, value, "log" if option.placeholder == "LOG" else "table")]
        if isinstance(value, Mapping) and (is_list_of_pairs or option.type in ("TEXTS", "NAMED_NUMBERS")):
            pairs = [f"{_key(name, key)}={self._text(name, each)}" for key, each in value.items()]
            return [",".join(pairs)] if is_list_of_pairs and pairs else pairs
        if isinstance(value, Sequence) and not isinstance(value, str) and option.type == "TEXTS":
            return [self._text(name, each) for each in value]
        if option.placeholder == "TIME":
            value = self._time(name, value)
        return [self._text(name, value)]

    def _time(self, name: str, value: object) -> object:
        if isinstance(value, datetime.datetime) and value.tzinfo and name == "start":
            self.zone = self.zone or _zones.name_of(value.tzinfo)
        elif _frames.is_naive(value):
            self.naive_options.append(f"`{name}`")
        return value

    def _text(self, name: str, value: object) -> str:
        if isinstance(value, str) and "\0" not in value:
            return value
        if isinstance(value, np.datetime64):
            value = pd.Timestamp(value)
        if isinstance(value, datetime.date):
            return value.isoformat()
        if isinstance(value, pd.offsets.Tick | pd.offsets.Day):
            value = pd.Timedelta(value.nanos)
        if isinstance(value, datetime.timedelta | np.timedelta64):
            return f"{np.format_float_positional(pd.Timedelta(value).total_seconds(), 3, trim='-')}s"
        if isinstance(value, datetime.tzinfo) and (zone := _zones.name_of(value)):
            return zone
        if isinstance(value, numbers.Real) and not isinstance(value, bool):
            return np.format_float_positional(float(value), trim="-")
        raise _wrong(name, value, "one text, number, time or duration")

    def _series(self, name: str, option: Option, value: object) -> str:
        if isinstance(value, numbers.Real) and not isinstance(value, bool):
            if not math.isfinite(value):
                raise InputError(f"`{name}` is {value}. Give a finite number, or leave it out.")
            return self._text(name, value)
        if isinstance(value, pd.Series):
            if pd.api.types.is_numeric_dtype(value.index) and value.index.name is None:
                raise InputError(f"`{name}` has no times. Give the series an index of times.")
            value = value.to_frame(self._column_for(name, option, value))
        if not isinstance(value, pd.DataFrame | str | os.PathLike):
            raise _wrong(name, value, "a number, a series with an index of times, a data frame or a path")
        return self._table(name, value, "series")

    def _column_for(self, name: str, option: Option, series: "pd.Series[Any]") -> str:
        """A series' name may tell its unit. With no name, it is in its keyword's unit."""
        if isinstance(series.name, str):
            if OTHER_UNIT.search(series.name):
                warn(
                    f"`{name}` is named {series.name!r}, and is read in that unit. Arithmetic keeps a name, "
                    "so rename the series if you have converted it. Else give it as `.to_frame()`."
                )
            return series.name
        if "KW" in option.placeholder:
            return "power_kw"
        # Under any other name, the reader asks for the unit of prices that look like those of a MWh.
        is_per_kwh = pd.api.types.is_numeric_dtype(series) and not (series.abs() > HIGH_PRICE).any()
        return "price_per_kwh" if is_per_kwh else name

    def _table(self, name: str, value: object, kind: _frames.Kind) -> str:
        if not isinstance(value, pd.DataFrame):
            return self._path(name, value, "a pandas data frame or a path")
        if len(value) == 0:
            raise InputError(f"`{name}` has no rows. Check how it was filtered.")
        flat = _frames.flattened(value, kind)
        if name == "sessions":
            self.zone = _frames.zone_in(flat)
        if _frames.has_naive_times(flat):
            self.naive_frames.append(f"`{name}`")
        file = self._file_for(name)
        self.places.inputs[file] = Rows(value.index, _frames.write(flat, self.folder / file, self.decimal))
        return file

    def _stored(self, name: str, value: object) -> str:
        if not isinstance(value, Saveable):
            maker = MADE_BY[name.partition("[")[0]]
            return self._path(name, value, f"the result of `{maker}`, or the path that it was saved to")
        file = self._file_for(name)
        value.save(self.folder / file)
        self.places.inputs[file] = None
        return file

    def _path(self, name: str, value: object, wanted: str) -> str:
        if not isinstance(value, str | os.PathLike):
            raise _wrong(name, value, wanted)
        path = os.path.abspath(os.path.expanduser(value))
        if not os.path.exists(path):
            raise InputError(f"`{name}` is the path {os.fspath(value)!r}, but {path} does not exist.")
        self.places.inputs[path] = None
        return path

    def _file_for(self, name: str) -> str:
        stem = re.sub(r"[^\w\[\] .-]", "_", name)[:100]
        while (self.folder / f"`{stem}`").exists():
            stem += "_"
        return f"`{stem}`"


def _key(name: str, key: object) -> str:
    if "=" in str(key):
        raise InputError(f"`{name}` has the key {key!r}. Choose a name with no equals sign.")
    return str(key)


def _wrong(name: str, value: object, wanted: str) -> InputError:
    shown = repr(value) if isinstance(value, str | numbers.Real) else f"of the type {type(value).__name__}"
    return InputError(f"`{name}` is {shown}. Give {wanted}.")
