"""Data frames as the CSV files that Java reads, and Java's CSV files as data frames."""

import datetime
import io
import re
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from flexhedra import _zones

Kind: TypeAlias = Literal["log", "series", "table"]

# The reader takes this column for a log's ids only if it finds no better one.
INDEX_AS_ID = "index_id"
# Flexhedra writes an apostrophe before a text that a spreadsheet would run, and takes one off as it reads.
GUARDED = r"^'('*[=+\-@\t\r])"
NAIVE_TIME = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d[\d:.]*")
TIMES = {"start", "end", "time", "arrival", "departure"}
TEXTS = {
    *(
        "id",
        "circuit",
        "parent",
        "station",
        "transaction",
        "phases",
        "driver",
        "rotation",
        "curve",
        "vehicle",
    ),
    *("action", "reason", "month", "strategy", "period", "item", "unit"),
}
WHOLE_NUMBERS = {"line", "connector", "priority", "stationary_battery"}


def flattened(frame: pd.DataFrame, kind: Kind) -> pd.DataFrame:
    """The frame with one row of names, and with all that its index says in columns."""
    names = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    flat = frame.set_axis(names, axis="columns").reset_index(drop=True)
    for level in reversed(range(frame.index.nlevels)):
        for name, values in reversed(_index_columns(frame.index.get_level_values(level), kind).items()):
            if name == INDEX_AS_ID:
                if "id" not in map(str.lower, flat.columns) and name not in flat:
                    flat[name] = values
            elif name not in flat:
                flat.insert(0, name, values)
    return flat


def _index_columns(index: "pd.Index[Any]", kind: Kind) -> "dict[str, pd.Index[Any]]":
    if isinstance(index, pd.IntervalIndex):
        return {"start": index.left, "end": index.right}
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if index.name is not None:
        return {str(index.name): index}
    if isinstance(index, pd.DatetimeIndex):
        return {"time": index}
    if kind == "log":
        return {INDEX_AS_ID: index} if index.is_unique else {}
    if pd.api.types.is_integer_dtype(index):
        return {}
    return {"time" if kind == "series" else "id": index}


def zone_in(flat: pd.DataFrame) -> str | None:
    """The zone of the first column of times that has one."""
    zones = (_zones.name_of(kind.tz) for kind in flat.dtypes if isinstance(kind, pd.DatetimeTZDtype))
    return next(zones, None)


def has_naive_times(flat: pd.DataFrame) -> bool:
    """Whether the first value of some column is a time with no zone."""
    for _, column in flat.items():
        row = column.first_valid_index()
        if row is not None and is_naive(column.loc[row]):
            return True
    return False


def is_naive(value: object) -> bool:
    if isinstance(value, datetime.datetime):
        return value.tzinfo is None
    if isinstance(value, str):
        return NAIVE_TIME.fullmatch(value) is not None
    return isinstance(value, np.datetime64)


def write(flat: pd.DataFrame, file: Path, decimal: str) -> "np.ndarray[Any, Any]":
    """Writes the file, and returns the line on which each row starts."""
    cells = pd.DataFrame({place: _cells(column) for place, (_, column) in enumerate(flat.items())})
    # The byte-order mark wins over an `encoding` that is meant for some other file.
    cells.to_csv(file, header=list(flat.columns), index=False, encoding="utf-8-sig", decimal=decimal)
    heights = np.ones(len(flat), dtype=np.int64)
    header = 1 + sum(name.count("\n") for name in flat.columns)
    with file.open("rb") as written:
        has_line_breaks = sum(1 for _ in written) > header + len(flat)
    if has_line_breaks:
        for _, column in cells.items():
            heights += np.array([str(cell).count("\n") for cell in column])
    return header + 1 + np.cumsum(heights) - heights


def _cells(column: "pd.Series[Any]") -> "pd.Series[Any]":
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.astype(object)
    if column.dtype == object:
        column = column.infer_objects()
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.to_timestamp()
    if pd.api.types.is_datetime64_any_dtype(column):
        return _times(column)
    if pd.api.types.is_timedelta64_dtype(column):
        seconds: pd.Series[float] = column.dt.total_seconds()
        return seconds.map(_clock, na_action="ignore")
    if pd.api.types.is_float_dtype(column):
        # One NaN makes floats of whole numbers, and the id 17 must not become "17.0".
        known = column.dropna()
        return column.astype("Int64") if ((known.abs() < 2**53) & (known == known.round())).all() else column
    if pd.api.types.is_string_dtype(column):
        return column.str.replace(GUARDED, r"''\1", regex=True)
    return column


def _times(column: "pd.Series[Any]") -> "pd.Series[Any]":
    """ISO 8601, made by NumPy, which is many times faster at it than pandas."""
    is_aware = column.dt.tz is not None
    times = (column.dt.tz_convert(None) if is_aware else column).to_numpy("datetime64[us]")
    has_fractions = (column.dt.microsecond > 0).any()
    texts = np.datetime_as_string(times, "us" if has_fractions else "s", "UTC" if is_aware else "naive")
    return pd.Series(texts, dtype=object).where(column.notna())


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(abs(seconds)), 60)
    return f"{'-' if seconds < 0 else ''}{minutes // 60}:{minutes % 60:02}:{second:02}"


def read(content: bytes, zone: str) -> pd.DataFrame:
    """One of Flexhedra's tables. Its texts stay as they are, even "007" and "NA"."""
    frame = pd.read_csv(
        io.BytesIO(content),
        dtype=dict.fromkeys(TEXTS | TIMES, "str"),
        keep_default_na=False,
        na_values=[""],
    )
    names = set(frame.columns)
    for name in names - TEXTS - TIMES:
        if frame.empty or pd.api.types.is_numeric_dtype(frame[name]):
            frame[name] = frame[name].astype("Int64") if name in WHOLE_NUMBERS else frame[name].astype(float)
    for name in names & TEXTS:
        frame[name] = frame[name].str.replace(GUARDED, r"\1", regex=True)
    for name in names & TIMES:
        # A large table repeats its times, and reading a time with an offset is slow.
        codes, texts = pd.factorize(frame[name], use_na_sentinel=False)
        frame[name] = times(texts, zone).take(codes)
    return frame


def times(texts: Any, zone: str) -> pd.DatetimeIndex:
    """Times in ISO 8601, shown in a zone."""
    parsed = pd.DatetimeIndex(pd.to_datetime(texts, format="ISO8601", utc=True))
    return parsed.as_unit("us").tz_convert(_zones.named(zone))
