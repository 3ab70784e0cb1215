"""Each command's result, and what one command takes from another."""

import html
import pickle
import re
import warnings
from pathlib import Path
from typing import Any

import pandas as pd
import pytest
from conftest import BERLIN, example_prices, example_sessions, hours, vans

import flexhedra


def test_verify_accepts_a_plan_and_finds_an_edit(example_plan: flexhedra.Plan, tmp_path: Path) -> None:
    assert flexhedra.verify(pickle.loads(pickle.dumps(example_plan)))

    example_plan.save(tmp_path)
    schedules = tmp_path / "schedules.csv"
    schedules.write_text(re.sub(r"\ncar-1,.*", "", schedules.read_text()))
    verdict = flexhedra.verify(tmp_path)

    assert not verdict
    assert "car-1" in verdict.summary["problem"]


def test_save_replaces_its_own_files_and_no_others(example_plan: flexhedra.Plan, tmp_path: Path) -> None:
    example_plan.save(tmp_path / "plan")
    example_plan.save(tmp_path / "plan")
    (tmp_path / "costs.csv").write_text("mine")

    with pytest.raises(flexhedra.InputError, match="holds costs.csv"):
        example_plan.save(tmp_path)
    assert (tmp_path / "costs.csv").read_text() == "mine"


def test_a_notebook_shows_the_report_in_a_frame_of_its_own(
    example_plan: flexhedra.Plan, tmp_path: Path
) -> None:
    example_plan.save(tmp_path)

    page = re.fullmatch(r'<iframe [^<>]*srcdoc="([^"<>]*)"[^<>]*></iframe>', example_plan._repr_html_())

    assert page is not None
    assert html.unescape(page[1]) == (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_plan_keeps_an_earlier_ones_schedules(example_plan: flexhedra.Plan) -> None:
    with pytest.warns(flexhedra.FlexhedraWarning):
        again = flexhedra.plan(
            example_plan.sessions, prices=example_prices(), limit=80, previous=example_plan
        )

    assert again.summary["changed"] == 0


def test_simulate() -> None:
    replay = flexhedra.simulate(
        vans(10).drop(columns="max_power_kw"),
        prices=pd.Series([0.3, 0.2, 0.1, 0.3], hours(4)),
        faults={"lost": "0%"},
        defaults={"max_power_kw": 10},
    )

    assert replay.months.set_index("strategy")["cost"].to_dict() == {
        "uncontrolled": 3,
        "rolling": 1,
        "perfect_foresight": 1,
    }
    assert list(replay.load["rolling_kw"]) == [0, 0, 10, 0]
    assert replay.shortfall_prices.empty


def test_offer_of_days_that_are_all_alike() -> None:
    days = pd.date_range("2026-01-01 18:00", periods=40, freq="D", tz=BERLIN)
    log = pd.DataFrame(
        {"arrival": days, "departure": days + pd.Timedelta(hours=4), "energy_kwh": 10, "max_power_kw": 10}
    )

    offer = flexhedra.offer(log, start="2026-02-10", days="all", step="1h")

    assert offer.load["position_kw"].sum() == pytest.approx(10)
    assert offer.load.index[0] == pd.Timestamp("2026-02-10", tz=BERLIN)
    assert offer.forecast.summary["max_kwh"] == pytest.approx(10)


def test_an_aggregate_is_saved_loaded_and_asked(tmp_path: Path) -> None:
    flexhedra.aggregate(vans(25), step="1h").save(tmp_path / "van.json.gz")
    van = flexhedra.Aggregate.load(tmp_path / "van.json.gz")

    check = van.check(pd.Series([13, 12, 0, 0], van.steps))

    assert van.bounds(hours(1)[0], "2026-01-15 20:00") == (5, 20)
    assert not check
    assert list(check.nearest) == [10, 10, 2.5, 2.5]
    assert "<td>25</td>" in van._repr_html_()


def test_the_equal_fleet_of_sites_plans_as_their_aggregate_does() -> None:
    sessions = example_sessions().iloc[:30]
    sessions = sessions.assign(min_energy_kwh=0.7 * sessions["energy_kwh"], circuit=["+garage", ""] * 15)
    horizon: Any = {"start": "2026-01-15T12:00", "end": "2026-01-16T12:00", "step": "30m", "zone": BERLIN}
    prices = example_prices()
    site = flexhedra.aggregate(
        sessions.iloc[:20],
        circuits=pd.DataFrame({"circuit": ["+garage"], "limit_kw": 14}),
        circuit_load={"+garage": 2},
        limit=pd.Series([40, 25] * 24, prices.index[:48]),
        **horizon,
    )
    free = flexhedra.aggregate(sessions.iloc[20:].drop(columns="circuit"), **horizon)
    fleet = flexhedra.merge([site, free])

    optimum = flexhedra.optimise(fleet, prices=prices, energy_value=0.2)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*on each step's mean")
        plan = flexhedra.plan(
            fleet.cars(),
            circuits=fleet.circuits(),
            circuit_limit=fleet.circuit_limits(),
            circuit_load=fleet.circuit_loads(),
            prices=prices,
            energy_value=0.2,
            **horizon,
        )

    assert plan.summary["objective_value"] == pytest.approx(optimum.summary["objective_value"], abs=2e-6)
    assert plan.problems.empty
    assert fleet.circuit_limits().iloc[1].to_dict() == {"site-1": 25, "site-1/+garage": 14}
    assert optimum.sites["site-1"].iloc[1::2].max() == pytest.approx(25 - 2)


def test_a_sites_share_warns_in_keywords() -> None:
    sessions = vans(5, 5)
    optimum = flexhedra.optimise(flexhedra.aggregate(sessions, limit=4, step="1h"), prices=0.2)

    with pytest.warns(flexhedra.FlexhedraWarning, match="For a fuse, add `hard_limit=True`"):
        flexhedra.disaggregate(sessions, optimum, min_power=6)


def test_merge_names_what_it_refuses() -> None:
    van = flexhedra.aggregate(vans(25))

    with pytest.raises(
        flexhedra.InputError, match=r"^`aggregates\[b\]` holds the same cars as `aggregates\[a\]`"
    ):
        flexhedra.merge({"a": van, "b": van})
    with pytest.raises(flexhedra.InputError, match="'a/b' cannot name a site"):
        flexhedra.merge({"a/b": van})
