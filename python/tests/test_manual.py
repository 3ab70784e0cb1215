"""The manual's code and the example run as they stand."""

import re
import runpy

import pytest
from conftest import EXAMPLES, ROOT


@pytest.mark.filterwarnings("ignore:.*holds on each step's mean")
def test_the_market_model_has_flexhedras_optimum(capsys: pytest.CaptureFixture[str]) -> None:
    runpy.run_path(str(EXAMPLES / "python/market.py"), run_name="__main__")

    assert "The schedules add up to the model's load" in capsys.readouterr().out


def test_the_manuals_first_example_prints_what_it_shows(
    capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    program, output = (re.findall(f"(?s)```{kind}\n(.*?)```", manual)[0] for kind in ("python", "text"))
    monkeypatch.chdir(ROOT)

    exec(program, {})

    assert capsys.readouterr().out == output


def test_the_readmes_example_prints_schedules(
    capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    monkeypatch.chdir(ROOT)

    exec(re.findall("(?s)```python\n(.*?)```", readme)[0], {})

    assert "car-1" in capsys.readouterr().out
