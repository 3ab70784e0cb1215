from pathlib import Path

import pandas as pd
import pytest

import flexhedra

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
BERLIN = "Europe/Berlin"


def example_sessions() -> pd.DataFrame:
    sessions = pd.read_csv(EXAMPLES / "sessions.csv", parse_dates=["arrival", "departure"])
    return sessions.assign(
        **{time: sessions[time].dt.tz_convert(BERLIN) for time in ("arrival", "departure")}
    )


def example_prices() -> "pd.Series[float]":
    return pd.read_csv(EXAMPLES / "prices.csv", parse_dates=["time"], index_col="time")["price_per_kwh"]


def hours(count: int, start: str = "2026-01-15 18:00") -> pd.DatetimeIndex:
    return pd.date_range(start, periods=count, freq="h", tz=BERLIN)


def vans(*energies_kwh: float) -> pd.DataFrame:
    """Vans of 10 kW that stay from 18:00 to 22:00, with no ids."""
    stay = hours(5)
    return pd.DataFrame(
        {"arrival": stay[0], "departure": stay[4], "energy_kwh": energies_kwh, "max_power_kw": 10}
    )


@pytest.fixture(scope="session")
def example_plan() -> flexhedra.Plan:
    with pytest.warns(flexhedra.FlexhedraWarning, match="For a fuse, add `hard_limit=True`"):
        return flexhedra.plan(example_sessions(), prices=example_prices(), limit=80)
