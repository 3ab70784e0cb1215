"""Puts two depots into a small market model of your own, and turns the model's load into schedules.

The model buys the cars' energy at the day-ahead prices, pays for the depots' joint peak, and keeps the
limit of the feeder that they share. It sees no session, only the small fleet that is exactly equal to
their aggregate. The script fails unless the model has Flexhedra's optimum, and the cars deliver its load.
"""

import sys
from pathlib import Path

import cvxpy as cp
import numpy as np
import pandas as pd

import flexhedra

EXAMPLES = Path(__file__).parent.parent
START, END = pd.Timestamp("2026-01-15T12:00+01:00"), pd.Timestamp("2026-01-16T12:00+01:00")
STEP = pd.Timedelta(minutes=30)
HOUR = pd.Timedelta(hours=1)
FEEDER_KW = 90
PEAK_PRICE_PER_KW = 0.15


def circuits_fed_by(circuit: str, wiring: pd.DataFrame | None) -> list[str]:
    """A circuit, and all that lie below it."""
    children = [] if wiring is None else wiring.loc[wiring["parent"] == circuit, "circuit"].tolist()
    return [circuit, *(below for child in children for below in circuits_fed_by(child, wiring))]


def solve_market(fleet: flexhedra.Aggregate, prices: "pd.Series[float]") -> "tuple[float, pd.Series[float]]":
    """The least cost, and the cars' total kW in each step."""
    cars, steps = fleet.cars(), fleet.steps
    # A car may come or go in the middle of a step. It then has that share of its power, as the step's mean.
    comes, goes = (((cars[time] - steps[0]) / STEP).to_numpy()[:, None] for time in ("arrival", "departure"))
    step = np.arange(len(steps))
    present = np.clip(goes - step, 0, 1) - np.clip(comes - step, 0, 1)
    power_kw = cp.Variable(present.shape, nonneg=True)
    energy_kwh = cp.sum(power_kw, axis=1) * (STEP / HOUR)
    rules = [
        power_kw <= present * cars[["max_power_kw"]].to_numpy(),
        energy_kwh >= cars["min_energy_kwh"].to_numpy(),
        energy_kwh <= cars["energy_kwh"].to_numpy(),
    ]

    other_kw = fleet.circuit_loads()
    for circuit, limit_kw in fleet.circuit_limits().items():
        fed = circuits_fed_by(str(circuit), fleet.circuits())
        room_kw = limit_kw - other_kw.filter(fed).sum(axis=1)
        rules.append(cars["circuit"].isin(fed).to_numpy(float) @ power_kw <= room_kw.to_numpy())

    cars_kw = cp.sum(power_kw, axis=0)
    total_kw = cars_kw + other_kw.sum(axis=1).to_numpy()
    cost = prices[steps].to_numpy() @ cars_kw * (STEP / HOUR) + PEAK_PRICE_PER_KW * cp.max(total_kw)
    market = cp.Problem(cp.Minimize(cost), [*rules, total_kw <= FEEDER_KW])
    market.solve(solver=cp.HIGHS)
    return float(market.value), pd.Series(cars_kw.value, steps)


def main() -> None:
    sessions = pd.read_csv(EXAMPLES / "sessions.csv", parse_dates=["arrival", "departure"])
    prices = pd.read_csv(EXAMPLES / "prices.csv", parse_dates=["time"], index_col="time")["price_per_kwh"]
    depots = {"north": sessions.iloc[:35], "south": sessions.iloc[35:]}
    north = flexhedra.aggregate(
        depots["north"], start=START, end=END, step=STEP, limit=52, base_load=EXAMPLES / "base-load.csv"
    )
    south = flexhedra.aggregate(depots["south"], start=START, end=END, step=STEP, limit=40)
    fleet = flexhedra.merge({"north": north, "south": south})

    cost, load_kw = solve_market(fleet, prices)
    optimum = flexhedra.optimise(fleet, prices=prices, demand_charge=PEAK_PRICE_PER_KW, limit=FEEDER_KW)
    print(f"The model's optimum is {cost:.5f}, and Flexhedra's is {optimum.summary['objective_value']:.5f}.")
    if abs(cost - optimum.summary["objective_value"]) > 1e-6 * cost:
        sys.exit("The two optima differ.")

    # The dispatch that follows the model's load tells each depot its share.
    dispatch = flexhedra.optimise(fleet, signal=load_kw)
    shares = [flexhedra.disaggregate(depot, dispatch) for depot in depots.values()]
    print(pd.concat([share.schedules for share in shares]).head().to_string(index=False))
    miss_kw = (shares[0].load["power_kw"] + shares[1].load["power_kw"] - load_kw).abs().max()
    print(f"The schedules add up to the model's load, to within {miss_kw:.6f} kW.")
    if not miss_kw <= 1e-5:
        sys.exit("The schedules do not deliver the model's load.")


if __name__ == "__main__":
    main()
