"""Checks a plan with prices and a limit from its folder alone, as `flexhedra verify` does.

Usage: python3 check_plan.py DIR

It is short enough to read, and shares no code with Flexhedra. docs/proof.md has the argument.
"""

import csv
import json
import math
import sys
from datetime import datetime
from pathlib import Path

# The files have six decimals.
DECIMAL = 1e-6
KNOWN_TERMS = {"version", "open", "price", "limit_kw", "base_load_kw"}


def require(holds: bool, flaw: str) -> None:
    if not holds:
        print("Not verified. " + flaw)
        sys.exit(3)


def rows(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8-sig", newline="") as text:
        return list(csv.DictReader(text))


def hours(row: dict[str, str], start: str = "start", end: str = "end") -> tuple[float, float]:
    """A row's stretch of time, in hours since 1970."""
    first, last = (datetime.fromisoformat(row[key].replace("Z", "+00:00")) for key in (start, end))
    return first.timestamp() / 3600, last.timestamp() / 3600


def overlap(one: tuple[float, float], other: tuple[float, float]) -> float:
    return max(0.0, min(one[1], other[1]) - max(one[0], other[0]))


def check(folder: Path) -> None:
    terms, table = rows(folder / "proof.csv"), rows(folder / "aggregate.csv")
    cars = rows(folder / "planned.csv")
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    require(
        {term["term"] for term in terms} <= KNOWN_TERMS
        and (summary["objective"], summary["status"]) == ("cost", "optimal")
        and not {"hard_limit_room", "discharged_kwh", "expected_arrivals"} & summary.keys()
        and not any(float(car["min_power_kw"]) for car in cars),
        "This script knows only optimal plans with prices and a limit on each step's mean,"
        " and with no minimum power. Use flexhedra verify.",
    )
    require(terms[0]["value"] == "1", "proof.csv has a version that this script does not know.")
    steps = [hours(row) for row in table]

    def by_step(name: str, usual: float) -> list[float]:
        stated = [(hours(term), float(term["value"])) for term in terms if term["term"] == name]
        return [next((v for span, v in stated if overlap(span, step)), usual) for step in steps]

    prices, marginal = by_step("price", 0), [float(row["marginal_price"]) for row in table]
    steepest = max(map(abs, prices))
    # Huge ones would cancel to noise in floating point.
    require(all(abs(m) <= 2 * steepest for m in marginal), "A marginal price is out of range.")
    limits = zip(by_step("limit_kw", math.inf), by_step("base_load_kw", 0), steps, strict=True)
    open_from, open_to = next(hours(term) for term in terms if term["term"] == "open")
    room = [max(0, kw - base) * overlap(step, (open_from, open_to)) for kw, base, step in limits]
    runs: dict[str, list[tuple[tuple[float, float], float]]] = {}
    for run in rows(folder / "schedules.csv"):
        (start, end), kw = hours(run), float(run["power_kw"])
        off = abs(float(run["energy_kwh"]) - kw * (end - start))
        require(off <= DECIMAL * (2 + end - start), "A run's energy is not its power times its length.")
        runs.setdefault(run["id"], []).append(((start, end), kw))

    # Each car's runs, and the least that it could pay at the marginal prices.
    load, most_load, slack, bound = [0.0] * len(steps), [0.0] * len(steps), 0.0, 0.0
    for car in cars:
        arrival, departure = hours(car, "arrival", "departure")
        stay, max_kw = (max(arrival, open_from), min(departure, open_to)), float(car["max_power_kw"])
        can_take = [max_kw * overlap(stay, step) for step in steps]
        # What a car can take after the horizon, it does not need within it.
        needed = max(0.0, float(car["min_energy_kwh"]) - max_kw * (departure - stay[1]))
        least, most = min(needed, sum(can_take)), min(float(car["energy_kwh"]), sum(can_take))
        free_from, taken, name = stay[0], 0.0, repr(car["id"])
        for span, kw in runs.pop(car["id"], []):
            require(free_from <= span[0] < span[1] <= stay[1], f"{name} runs at a wrong time.")
            require(0 <= kw <= max_kw + 2 * DECIMAL, f"{name} runs at a wrong power.")
            free_from, taken = span[1], taken + kw * (span[1] - span[0])
            load = [kwh + kw * overlap(span, step) for kwh, step in zip(load, steps, strict=True)]
        own_slack = DECIMAL * (2 + stay[1] - stay[0])
        require(least - own_slack <= taken <= most + own_slack, f"{name} gets a wrong energy.")
        slack, bought = slack + own_slack, 0.0
        for step in sorted(range(len(steps)), key=marginal.__getitem__):
            kwh = max(0.0, min(can_take[step], (most if marginal[step] < 0 else least) - bought))
            bought, bound = bought + kwh, bound + kwh * marginal[step]
            most_load[step] += can_take[step]
    require(not runs, "schedules.csv has a car that planned.csv lacks.")

    # Each limit, and the least that its step could lose by selling at the marginal price.
    for step, row in enumerate(table):
        require(load[step] <= room[step] + slack, f"The limit is broken from {row['start']}.")
        bound += min(0.0, prices[step] - marginal[step]) * min(room[step], most_load[step])

    cost = sum(price * kwh for price, kwh in zip(prices, load, strict=True))
    # One very dear step must not excuse everything.
    rounding = min(2 * slack * steepest + DECIMAL, 0.01 + 1e-3 * abs(cost))
    require(abs(cost - summary["objective_value"]) <= rounding, f"The runs cost {cost:.6f}.")
    allowed = min(summary["gap"], 1e-6) * max(1, abs(cost)) + rounding
    require(cost - bound <= allowed, f"The marginal prices prove only {bound:.6f} or more.")
    for kwh, (start, end), row in zip(load, steps, table, strict=True):
        off = abs(kwh - float(row["power_kw"]) * (end - start))
        require(off <= slack + DECIMAL * (end - start), f"power_kw is wrong from {row['start']}.")
    print(f"Verified. The plan costs {cost:.6f}, and no plan costs less than {bound:.6f}.")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    try:
        check(Path(sys.argv[1]))
    except (OSError, LookupError, StopIteration, TypeError, ValueError) as damage:
        require(False, f"A file is missing, or not as plan wrote it: {damage!r}.")
