"""What the commands give. A result holds its files in memory, and reads a table when it is asked for."""

import dataclasses
import gzip
import html
import tempfile
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Unpack

import pandas as pd

from flexhedra import _frames, _zones
from flexhedra._call import OUT, Output, call
from flexhedra._errors import InputError
from flexhedra._keywords import BoundsOptions, CheckAndSignal, CheckOptions
from flexhedra._types import FilePath, Series, Time, takes

HEADLINES = ("status", "verified", "can_follow", "cars", "steps", "energy_kwh", "cost", "peak_kw")


class _Result:
    summary: dict[str, Any]
    """The headline figures, as the command line's --json prints them."""

    readings: list[str]
    """How each frame and file was read: its columns, units and zone."""

    def __init__(self, output: Output) -> None:
        self.summary = output.summary
        self.readings = output.readings
        self._files = output.files
        self._places = output.places

    def __repr__(self) -> str:
        figures = (f"{key}={self.summary[key]!r}" for key in HEADLINES if self.summary.get(key) is not None)
        return f"<{type(self).__name__} {' '.join(figures)}>"

    def _repr_html_(self) -> str:
        if "report.html" in self._files:
            # The frame keeps the report's styles and script apart from the notebook's.
            page = html.escape(self._files["report.html"].decode())
            return (
                f'<iframe title="Flexhedra\'s report" sandbox="allow-scripts" srcdoc="{page}" '
                'style="width: 100%; height: 720px; border: 0; resize: vertical"></iframe>'
            )
        rows = "".join(
            f"<tr><th>{html.escape(key)}</th><td>{html.escape(str(value))}</td></tr>"
            for key, value in self.summary.items()
            if isinstance(value, str | int | float)
        )
        return f"<table><caption>{type(self).__name__}</caption>{rows}</table>"

    def _table(self, name: str) -> pd.DataFrame:
        return _frames.read(self._files[name], self.summary["zone"])

    def _table_if_any(self, name: str) -> pd.DataFrame | None:
        return self._table(name) if name in self._files else None

    def _edges(self) -> pd.DatetimeIndex:
        """The start of each step, and the end of the last."""
        start, end = _frames.times([self.summary["start"], self.summary["end"]], "UTC")
        step = pd.Timedelta(seconds=self.summary["step_seconds"])
        starts = pd.date_range(start, periods=self.summary["steps"], freq=step, unit="us")
        return pd.DatetimeIndex([*starts, end]).tz_convert(_zones.named(self.summary["zone"]))

    def _by_step(self, columns: dict[str, Any]) -> pd.DataFrame:
        names = pd.Index(list(columns), dtype="str")
        return pd.DataFrame(columns, index=self._edges()[:-1].rename("start"), columns=names, dtype=float)


class _Folder(_Result):
    @cached_property
    def problems(self) -> pd.DataFrame:
        """The sessions that were skipped, adjusted or left short: by a frame's `row`, or a file's `line`."""
        return self._places.with_rows(self._table("problems.csv"))

    def save(self, folder: FilePath, /) -> None:
        """Writes the files that the command line's --out writes. The folder must hold no others."""
        target = Path(folder).expanduser()
        target.mkdir(parents=True, exist_ok=True)
        present = {file.name for file in target.iterdir() if not file.name.startswith(".")}
        # A file of an earlier result would pass for part of this one, and a user's own must not be replaced.
        foreign = present - self._files.keys() if "summary.json" in present else present
        if foreign:
            raise InputError(
                f"{target} holds {min(foreign)}, which is no part of this result. Empty it first."
            )
        for name, content in self._files.items():
            (target / name).write_bytes(content)


class _File(_Result):
    def save(self, path: FilePath, /) -> None:
        """Writes the JSON file that the command line and the service read; gzipped if it ends in .gz."""
        target = Path(path).expanduser()
        target.write_bytes(gzip.compress(self._files[OUT]) if target.suffix == ".gz" else self._files[OUT])


class _Scheduled(_Folder):
    @cached_property
    def load(self) -> pd.DataFrame:
        """The fleet's `power_kw` in each step, by the step's start."""
        return self._table("aggregate.csv").set_index("start")

    @cached_property
    def schedules(self) -> pd.DataFrame:
        """A row for each run of one car at constant power."""
        return self._table("schedules.csv")

    @cached_property
    def circuits(self) -> pd.DataFrame | None:
        """Each circuit's load and limit in each step, or None with no circuits and no limit in amperes."""
        return self._table_if_any("circuits.csv")

    @cached_property
    def sessions(self) -> pd.DataFrame:
        """The sessions in the horizon, as they were understood."""
        return self._table("planned.csv")


class _Billed(_Folder):
    @cached_property
    def bill(self) -> pd.DataFrame | None:
        """The site's bill by item, or None if nothing has a price."""
        return self._table_if_any("bill.csv")

    @cached_property
    def costs(self) -> pd.DataFrame | None:
        """What each session's energy costs, or None if nothing has a price."""
        return self._table_if_any("costs.csv")


class Plan(_Scheduled, _Billed):
    """A fleet's best load, and each car's schedule. `summary["status"]` says whether any car is short."""

    @cached_property
    def reserve(self) -> pd.DataFrame | None:
        """The reserve in each block, by the block's start, or None if the plan holds none."""
        table = self._table_if_any("reserve.csv")
        return None if table is None else table.set_index("start")


class Share(_Scheduled):
    """The schedules with which some sessions follow a dispatch. A site's also have a report and a proof."""


class Simulation(_Billed):
    """What a log would have cost under each strategy. The bill and the costs are the rolling plans'."""

    @cached_property
    def load(self) -> pd.DataFrame:
        """Each strategy's kW in each step, by the step's start."""
        return self._table("load.csv").set_index("start")

    @cached_property
    def months(self) -> pd.DataFrame:
        """Each strategy's figures in each month."""
        return self._table("months.csv")

    @cached_property
    def shortfall_prices(self) -> pd.DataFrame:
        """The figures at other prices of a missing kWh. It has rows only if the replay hedges."""
        return self._table("shortfall_prices.csv")

    @cached_property
    def reserve_blocks(self) -> pd.DataFrame | None:
        """How well each block of sold reserve was held, or None if none is sold."""
        return self._table_if_any("reserve_blocks.csv")


class Offer(_Folder):
    """The load to buy and the reserve to sell for one day."""

    @cached_property
    def load(self) -> pd.DataFrame:
        """The `position_kw` and the `reserve_kw` in each step, by the step's start."""
        return self._table("offer.csv").set_index("start")

    @cached_property
    def forecast(self) -> "Aggregate":
        """The aggregate of the fleet that the offer expects."""
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "forecast.json")
            file.write_bytes(self._files[file.name])
            return Aggregate.load(file)


class Optimum(_File):
    """An aggregate's best load. It also stands for its dispatch, which `save` writes."""

    @cached_property
    def load(self) -> pd.DataFrame:
        """The fleet's `power_kw` in each step, by the step's start."""
        edges = self._edges()
        powers = [float(power) for power in self.summary["power_kw"]]
        return pd.DataFrame({"end": edges[1:], "power_kw": powers}, index=edges[:-1].rename("start"))

    @cached_property
    def sites(self) -> pd.DataFrame:
        """The kW of each site's cars in each step. It has no columns if the aggregate has no sites."""
        return self._by_step({site["name"]: site["power_kw"] for site in self.summary.get("sites", [])})


class Verdict(_Result):
    """Whether a plan and its proof hold. If not, it is false, and `summary["problem"]` says why."""

    def __bool__(self) -> bool:
        return bool(self.summary["verified"])


class Check(_Result):
    """Whether a fleet can follow a signal. If not, it is false, and `summary["proofs"]` says why."""

    def __bool__(self) -> bool:
        return bool(self.summary["can_follow"])

    @cached_property
    def nearest(self) -> "pd.Series[float]":
        """The nearest signal that the fleet can follow, in kW."""
        powers = [step["value"] for step in self.summary["nearest"]]
        return pd.Series(powers, self._edges()[:-1].rename("start"), dtype=float, name="power_kw")


class Bounds(NamedTuple):
    """The least and the most energy that a fleet can take between two times."""

    min_kwh: float
    max_kwh: float


class Aggregate(_File):
    """Exactly what a fleet can do together."""

    @classmethod
    def load(cls, path: FilePath) -> "Aggregate":
        """Reads an aggregate that `save`, the command line or the service wrote."""
        opened = call("open", {"path": path}, writes=False)
        content = Path(path).expanduser().read_bytes()
        plain = gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
        return cls(dataclasses.replace(opened, files={OUT: plain}))

    @property
    def steps(self) -> pd.DatetimeIndex:
        """The start of each step."""
        return self._edges()[:-1].rename("start")

    def bounds(self, from_: Time | None = None, to: Time | None = None) -> Bounds:
        """The least and the most energy between two boundaries of steps, or in the whole horizon.

        A load that keeps the bounds of single steps, and those from the start, may still be one that the
        fleet cannot follow. For a model of your own, use `cars`.
        """
        options = {"from_": from_, "to": to}
        zone = self.summary["zone"]
        answer = call("bounds", {"aggregate": self}, BoundsOptions, options, zone=zone, writes=False)
        return Bounds(float(answer.summary["min_kwh"]), float(answer.summary["max_kwh"]))

    @takes(CheckOptions)
    def check(self, signal: Series, **options: Unpack[CheckOptions]) -> Check:
        """Says whether the fleet can follow a signal in kW, and proves a no."""
        given = {"signal": signal, **options}
        zone = self.summary["zone"]
        return Check(call("check", {"aggregate": self}, CheckAndSignal, given, zone=zone, writes=False))

    def cars(self) -> pd.DataFrame:
        """A small, made-up fleet that can draw exactly this aggregate's loads, for a model of your own.

        In each step a car draws up to its `max_power_kw`, times the share of the step in which it is there.
        It takes from `min_energy_kwh` to `energy_kwh` in all. Its `circuit` is one of `circuits()`.
        """
        return self._equal_fleet._table("cars.csv")

    def circuits(self) -> pd.DataFrame | None:
        """The circuits that `cars()` hang on, with their parents, or None if the aggregate has no sites.

        Each site is a circuit. `limit_kw` has only the constant limits, and `circuit_limits()` has all.
        """
        table = self._equal_fleet._table("circuits.csv")
        return None if table.empty else table

    def circuit_limits(self) -> pd.DataFrame:
        """The most kW of all load on and below each circuit that has a limit, with a row for each step."""
        return self._by_circuit("limits.csv")

    def circuit_loads(self) -> pd.DataFrame:
        """The other load on each circuit itself, in kW and less any generation, with a row for each step."""
        return self._by_circuit("loads.csv")

    @cached_property
    def _equal_fleet(self) -> _Result:
        return _Result(call("cars", {"aggregate": self}))

    def _by_circuit(self, name: str) -> pd.DataFrame:
        circuits = self._equal_fleet._table(name).groupby("circuit", sort=False)["power_kw"]
        return self._by_step({str(circuit): powers.to_numpy() for circuit, powers in circuits})
