"""Frames go in and come out with their meaning. Each call starts Java, so a test holds several things."""

import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import BERLIN, EXAMPLES, hours, vans

import flexhedra
from flexhedra import _zones


def test_frames_give_the_plan_of_their_files(example_plan: flexhedra.Plan) -> None:
    with pytest.warns(flexhedra.FlexhedraWarning):
        from_files = flexhedra.plan(
            EXAMPLES / "sessions.csv", prices=str(EXAMPLES / "prices.csv"), limit=80, zone=BERLIN
        )

    pd.testing.assert_frame_equal(example_plan.schedules, from_files.schedules)
    pd.testing.assert_frame_equal(example_plan.load, from_files.load)
    assert example_plan.summary["status"] == "optimal"
    assert example_plan.load["power_kw"].max() == 80
    assert str(example_plan.schedules["start"].dt.tz) == BERLIN
    assert list(from_files.problems.columns) == ["line", "id", "action", "reason"]
    assert example_plan.circuits is None


@pytest.mark.parametrize("is_aware", [True, False])
def test_the_hour_that_autumn_repeats_has_its_own_price(is_aware: bool) -> None:
    night = hours(6, "2026-10-25 00:00")
    given = night if is_aware else night.tz_localize(None)
    van = pd.DataFrame({"arrival": given[:1], "departure": given[5:], "energy_kwh": 10, "max_power_kw": 10})

    plan = flexhedra.plan(
        van, prices=pd.Series([0.3, 0.3, 0.2, 0.1, 0.3, 0.3], given), zone=None if is_aware else BERLIN
    )

    assert plan.summary["cost"] == 1
    assert [time.isoformat() for time in plan.schedules["start"]] == ["2026-10-25T02:00:00+01:00"]
    assert list(plan.load.index) == list(night[:5])


def test_times_with_no_zone_get_a_warning_at_the_callers_line(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("TZ", "America/New_York")
    van = vans(10).assign(arrival="2026-01-15 18:00", departure="2026-01-15 22:00")

    with pytest.warns(flexhedra.FlexhedraWarning, match="`sessions`, were read in America/New_York") as said:
        plan = flexhedra.plan(van)

    assert said[0].filename == __file__
    assert plan.load.index[0] == pd.Timestamp("2026-01-15 23:00Z")


def test_ids_stay_text_and_other_files_options_leave_frames_alone() -> None:
    ids = ["007", "NA", "=1+1", "'=2", 'a,"b"', "Łódź", "1e3"]
    fleet = vans(*[1.234] * len(ids)).assign(id=ids, connector=[1, *[np.nan] * 6]).set_index("id")

    plan = flexhedra.plan(fleet, prices=0.5, decimal="comma", encoding="windows-1250")

    assert list(plan.sessions["id"]) == ids
    assert set(plan.schedules["id"]) == set(ids)
    assert plan.sessions["connector"].iloc[0] == 1
    assert plan.summary["energy_kwh"] == pytest.approx(7 * 1.234)


def test_problems_name_the_rows_of_the_frame() -> None:
    fleet = vans(5, np.nan, 50).assign(note=["two\nlines", "", ""]).set_axis([30, 20, 10])

    with pytest.warns(flexhedra.FlexhedraWarning) as said:
        plan = flexhedra.plan(fleet)

    assert "`sessions`, row 20: there is no energy" in str(said[0].message)
    assert "`sessions`, row 10: it needs 50 kWh" in str(said[1].message)
    assert plan.problems[["row", "action"]].to_numpy().tolist() == [[20, "skipped"], [10, "adjusted"]]
    assert list(plan.sessions["id"]) == ["30", "10"]


def test_keywords_take_pythons_own_values() -> None:
    fleet = pd.DataFrame(
        {"stay": pd.Timedelta(minutes=230), "wanted": [20, 20], "circuit": pd.Categorical(["a/b", "c"])},
        index=hours(1).repeat(2).rename("arrival"),
    )
    wiring = pd.DataFrame({"limit_kw": [9.0, np.nan]}, index=pd.Index(["a/b", "c"], name="circuit"))

    plan = flexhedra.plan(
        fleet,
        column={"energy": "wanted:kWh", "duration": "stay"},
        max_power=np.float64(10),
        prices=pd.Series([0.1, 0.2, 0.3, 0.4], pd.IntervalIndex.from_breaks(hours(5))),
        circuits=wiring,
        circuit_load={"a/b": pd.Series([4, 4, 0, 0], hours(4)), "c": 1},
        start=datetime.datetime(2026, 1, 15, 18),
        end=hours(5)[-1],
        step=datetime.timedelta(minutes=30),
        hard_limit=True,
        whole_steps=False,
        limit=None,
    )

    assert plan.summary["steps"] == 8
    assert plan.sessions["departure"].iloc[0] == pd.Timestamp("2026-01-15 21:50+01:00")
    assert plan.circuits is not None
    assert plan.circuits.query("circuit == 'a/b'")["power_kw"].max() == 9


def test_a_unit_in_a_series_name_holds_with_a_warning() -> None:
    with pytest.warns(
        flexhedra.FlexhedraWarning, match="`prices` is named 'EUR/MWh', and is read in that unit"
    ):
        plan = flexhedra.plan(vans(10), prices=pd.Series([300, 100, 200, 300], hours(4), name="EUR/MWh"))

    assert (plan.summary["cost"], plan.summary["currency"]) == (1, "EUR")


@pytest.mark.parametrize(
    ("zone", "name"),
    [
        (pd.Timestamp(0, tz=f"dateutil/{BERLIN}").tzinfo, BERLIN),
        (pd.Timestamp(0, tz="dateutil/UTC").tzinfo, "UTC"),
        (datetime.timezone(datetime.timedelta(hours=-3.5)), "-03:30"),
    ],
)
def test_zones_keep_their_offsets(zone: datetime.tzinfo, name: str) -> None:
    summer = datetime.datetime(2026, 7, 1)

    assert _zones.name_of(zone) == name
    assert _zones.named(name).utcoffset(summer) == zone.utcoffset(summer)


def test_a_relative_path_is_relative_to_the_caller(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    vans(10, 50).to_csv("-Köln.csv", index=False)

    with pytest.warns(flexhedra.FlexhedraWarning, match="-Köln.csv, line 3: it needs 50 kWh"):
        assert flexhedra.aggregate("-Köln.csv").summary["max_kwh"] == 50
