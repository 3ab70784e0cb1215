"""Turns the lines that Java's messages name into the rows of the user's frames."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

# A user's own text is in quotes, and stays as it is.
QUOTED = r'"[^"\n]*"'
LINES = r"\b[Ll]ines? (?P<first>\d+)(?: and (?P<second>\d+))?\b"


@dataclass(frozen=True)
class Rows:
    """A frame's index, and the line of its file on which each row starts."""

    index: "pd.Index[Any]"
    lines: "np.ndarray[Any, Any]"

    def position(self, line: int) -> int:
        """The place of the row on a line, or -1 for the header."""
        return int(np.searchsorted(self.lines, line, side="right")) - 1

    def name(self, line: int) -> str:
        position = self.position(line)
        label = self.index[position]
        name = f'"{label}"' if isinstance(label, str) else str(label)
        return name if self.index.is_unique else f"{name} (position {position})"


@dataclass
class Places:
    """The inputs of one run, by the names that its messages call them. A file has no rows."""

    inputs: dict[str, Rows | None] = field(default_factory=dict)
    sessions: Rows | None = None
    aliases: dict[str, str] = field(default_factory=dict)

    def reworded(self, message: str) -> str:
        """A line belongs to the input that was named last before it, and else to the sessions."""
        rows = self.sessions
        names = "|".join(map(re.escape, sorted(self.inputs, key=len, reverse=True))) or "(?!)"

        def replacement(found: re.Match[str]) -> str:
            nonlocal rows
            if found["input"]:
                rows = self.inputs[found["input"]]
                return self.aliases.get(found[0], found[0])
            if found["first"] and rows is not None:
                lines = [int(line) for line in (found["first"], found["second"]) if line]
                if min(map(rows.position, lines)) < 0:
                    return "the header"
                word = ("R" if found[0].startswith("L") else "r") + ("ows" if found["second"] else "ow")
                return f"{word} {' and '.join(map(rows.name, lines))}"
            return found[0]

        return re.sub(f"(?P<input>{names})|{QUOTED}|{LINES}", replacement, message)

    def with_rows(self, problems: pd.DataFrame) -> pd.DataFrame:
        """A table of problems, in which a frame's rows go by their labels in its index."""
        problems["reason"] = problems["reason"].map(self.reworded)
        rows = self.sessions
        if rows is not None:
            lines = problems.pop("line")
            labels: list[Hashable] = [
                None if pd.isna(line) else rows.index[rows.position(line)] for line in lines
            ]
            problems.insert(0, "row", pd.Series(labels, dtype=object if None in labels else None))
        return problems
