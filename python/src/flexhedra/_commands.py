"""The package's functions: one for each command."""

from collections.abc import Iterable, Mapping
from typing import Unpack

from flexhedra._call import Site, call
from flexhedra._errors import InputError
from flexhedra._keywords import (
    AggregateOptions,
    DisaggregateOptions,
    MergeOptions,
    OfferOptions,
    OptimiseOptions,
    PlanOptions,
    SimulateOptions,
)
from flexhedra._results import Aggregate, Offer, Optimum, Plan, Share, Simulation, Verdict
from flexhedra._types import Common, FilePath, Table, takes


@takes(PlanOptions)
def plan(sessions: Table, **options: Unpack[PlanOptions]) -> Plan:
    """Finds the best total load for a fleet, and a schedule for every car.

    `sessions` is a data frame or a file with a row for each stay. The plain columns are id, arrival,
    departure, energy_kwh and max_power_kw.

    >>> plan(sessions, prices=prices, limit=80).schedules
    """
    return Plan(call("plan", {"sessions": sessions}, PlanOptions, options))


@takes(SimulateOptions)
def simulate(sessions: Table, **options: Unpack[SimulateOptions]) -> Simulation:
    """Replays a long log: uncontrolled, with rolling plans, and with perfect foresight."""
    return Simulation(call("simulate", {"sessions": sessions}, SimulateOptions, options))


@takes(OfferOptions)
def offer(sessions: Table, **options: Unpack[OfferOptions]) -> Offer:
    """From a log's earlier days, finds the load to buy and the reserve to sell for the day from `start`."""
    return Offer(call("offer", {"sessions": sessions}, OfferOptions, options))


@takes(AggregateOptions)
def aggregate(sessions: Table, **options: Unpack[AggregateOptions]) -> Aggregate:
    """Finds exactly what a fleet can do together, in a form that has no ids."""
    return Aggregate(call("aggregate", {"sessions": sessions}, AggregateOptions, options))


@takes(MergeOptions)
def merge(
    aggregates: Iterable[Aggregate | FilePath] | Mapping[str, Aggregate | FilePath],
    **options: Unpack[MergeOptions],
) -> Aggregate:
    """Joins aggregates that are on the same steps. Those with limits keep them, as sites side by side.

    A dictionary's keys name the sites. In a list, a file gives its name, and the others are site-1 and so on.
    """
    inputs: dict[str, object]
    if isinstance(aggregates, Mapping):
        inputs = {f"aggregates[{name}]": Site(str(name), part) for name, part in aggregates.items()}
    elif isinstance(aggregates, Iterable) and not isinstance(aggregates, str):
        inputs = {
            f"aggregates[{place}]": Site(f"site-{place + 1}", part) if isinstance(part, Aggregate) else part
            for place, part in enumerate(aggregates)
        }
    else:
        inputs = {}
    if not inputs:
        raise InputError("`aggregates` holds nothing to merge. Give a list or a dictionary of aggregates.")
    return Aggregate(call("merge", inputs, MergeOptions, options))


@takes(OptimiseOptions)
def optimise(aggregate: Aggregate | FilePath, **options: Unpack[OptimiseOptions]) -> Optimum:
    """Finds an aggregate's best load, and the dispatch from which `disaggregate` makes schedules."""
    zone = aggregate.summary["zone"] if isinstance(aggregate, Aggregate) else None
    return Optimum(call("optimise", {"aggregate": aggregate}, OptimiseOptions, options, zone=zone))


@takes(DisaggregateOptions)
def disaggregate(
    sessions: Table, dispatch: Optimum | FilePath, **options: Unpack[DisaggregateOptions]
) -> Share:
    """Turns what `optimise` found into schedules, for the sessions of one of the aggregates."""
    zone = dispatch.summary["zone"] if isinstance(dispatch, Optimum) else None
    inputs = {"sessions": sessions, "dispatch": dispatch}
    return Share(call("disaggregate", inputs, DisaggregateOptions, options, zone=zone))


@takes(Common)
def verify(plan: Plan | Share | FilePath, **options: Unpack[Common]) -> Verdict:
    """Checks a plan's schedules, limits and gap from its files alone, with no optimiser."""
    return Verdict(call("verify", {"plan": plan}, Common, options, writes=False))
