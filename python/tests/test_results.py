"""Each command's result, and what one command takes from another."""

import html
import pickle
import re
from pathlib import Path

import pandas as pd
import pytest
from conftest import BERLIN, example_prices, hours, vans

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
