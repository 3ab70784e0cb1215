import inspect

import flexhedra
import generate_keywords
from flexhedra import _keywords


def test_keywords_are_those_that_java_declares() -> None:
    assert inspect.getsource(_keywords) == generate_keywords.source(), "Run python/generate_keywords.py."


def test_a_notebook_sees_each_keyword_and_its_help() -> None:
    assert {"sessions", "prices", "hard_limit", "progress"} <= inspect.signature(
        flexhedra.plan
    ).parameters.keys()
    assert "limit: Most total load, as the mean of a step." in str(flexhedra.plan.__doc__)
    assert "start: When the offered day starts" in str(flexhedra.offer.__doc__)
