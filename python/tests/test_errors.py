"""Bad input raises one exception, in the words of the call."""

from typing import Any

import numpy as np
import pandas as pd
import pytest
from conftest import hours, vans

import flexhedra


@pytest.mark.parametrize(
    ("sessions", "options", "message"),
    [
        (
            vans(1, 2).assign(id="van").set_axis(["x", "y"]),
            {},
            '`sessions`: the id "van" is used twice, on rows "x" and "y". Give each session its own id, or '
            'name another column with `column="id=NAME"`.',
        ),
        (
            vans(1),
            {"prices": pd.Series([0.1, np.nan, 0.1, 0.1], hours(4))},
            "`prices` has no value from 2026-01-15T19:00+01:00 to 2026-01-15T20:00+01:00 (row 2026-01-15 "
            "19:00:00+01:00 has none). Fill the gap, or plan around it with `start` and `end`.",
        ),
        (vans(1), {"prices": pd.Series(120.0, hours(4))}, '`prices_column="prices:EUR/MWh"`'),
        (vans(1), {"max_power": "lots"}, '`max_power`: "lots" is not a number.'),
        (vans(1), {"hard_limits": True}, "plan has no keyword `hard_limits`. Did you mean `hard_limit`"),
        (vans(1), {"strict": "no"}, "`strict` is 'no'. Give True or False."),
        (vans(1), {"limit": float("nan")}, "`limit` is nan. Give a finite number"),
        (vans(1), {"limit": True}, "`limit` is True. Give a number"),
        (vans(1), {"prices": [0.1, 0.2]}, "`prices` is of the type list. Give a number, a series"),
        (vans(1), {"prices": pd.Series([0.1, 0.2])}, "`prices` has no times."),
        (vans(1), {"circuit_load": {"a=b": 1}}, "`circuit_load` has the key 'a=b'."),
        (vans(1), {"previous": vans(1)}, "Give the result of `plan`"),
        (vans(1).iloc[:0], {}, "`sessions` has no rows."),
        ("absent.csv", {}, "`sessions` is the path 'absent.csv'"),
    ],
)
def test_refusal(sessions: Any, options: dict[str, Any], message: str) -> None:
    with pytest.raises(flexhedra.InputError) as refusal:
        flexhedra.plan(sessions, **options)

    assert message in str(refusal.value)
    assert "--" not in str(refusal.value)
