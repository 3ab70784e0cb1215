"""Writes src/flexhedra/_keywords.py from the options that the Java commands declare."""

import json
import re
import tempfile
from pathlib import Path
from typing import Any

from flexhedra import _java

TARGET = Path(__file__).parent / "src/flexhedra/_keywords.py"
COMMANDS = ["plan", "simulate", "offer", "aggregate", "merge", "optimise", "disaggregate", "bounds", "check"]

BY_TYPE = {
    "FLAG": "bool",
    "NUMBER": "float",
    "WHOLE": "int",
    "TEXT": "str",
    "TEXTS": "Texts",
    "SERIES": "Series",
    "NAMED_SERIES": "NamedSeries",
    "NAMED_NUMBERS": "float | Mapping[str, float]",
    "TABLE": "Table",
}
BY_PLACEHOLDER = {
    "LENGTH": "Duration",
    "DURATION": "Duration",
    "TIME": "Time",
    "ZONE": "Zone",
    "DIR": "Folder",
    "P": "float | str",
    "NAME=PERCENT,...": "str | Mapping[str, str]",
    "NAME=VALUE,...": "str | Mapping[str, str | float | Duration]",
}
# These two work otherwise than on the command line.
OWN_HELP = {
    "zone": "Zone of times with none, and of the results, as Europe/Berlin. Default: that of the sessions' "
    "times, of start or of the aggregate, else the machine's.",
    "previous": "An earlier plan, or its folder. As few of its schedules change as can, at the same optimum.",
}
HEAD = '''"""Each command's keywords. Do not edit: generate_keywords.py writes them from Java's options."""

# fmt: off
# ruff: noqa: E501
from collections.abc import Mapping
from typing import Annotated, Literal

from flexhedra._types import Common, Duration, Folder, NamedSeries, Option, Series, Table, Texts, Time, Zone
'''


def type_of(option: dict[str, Any]) -> str:
    if option["choices"]:
        return f"Literal{json.dumps(option['choices'])}"
    return BY_PLACEHOLDER.get(option["placeholder"]) or BY_TYPE[option["type"]]


def class_of(head: str, options: list[dict[str, Any]]) -> str:
    lines = [f"class {head}, total=False):\n"]
    for option in options:
        # In Python a mapping or a list takes the place of a repeated flag.
        text = OWN_HELP.get(option["keyword"]) or re.sub(r" Repeatable[^.]*\.", "", option["help"])
        facts = ", ".join(map(json.dumps, [option["flag"], option["type"], option["placeholder"], text]))
        lines.append(f"    {option['keyword']}: Annotated[{type_of(option)} | None, Option({facts})]\n")
    return "".join(lines)


def source() -> str:
    with tempfile.TemporaryDirectory() as folder:
        declared = json.loads(_java.run(["options", *COMMANDS], Path(folder)).result)
    for question in ("bounds", "check"):
        # The package puts these questions only to aggregates.
        declared[question] = [option for option in declared[question] if not option["of_sessions"]]
    # The signal of a check is its first argument, so it must not be among the other keywords.
    signal = [option for option in declared["check"] if option["keyword"] == "signal"]
    declared["check"].remove(*signal)
    classes = [class_of(f"{name.title()}Options(Common", options) for name, options in declared.items()]
    return "\n\n".join([HEAD, *classes, class_of("CheckAndSignal(CheckOptions", signal)])


if __name__ == "__main__":
    TARGET.write_text(source(), encoding="utf-8")
