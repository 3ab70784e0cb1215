"""The line that shows how far long work has come."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from flexhedra._types import Progress

QUIET_SECONDS = 2.0
REPAINT_SECONDS = 0.25
WIDTH = 64


@contextmanager
def shown(wanted: Progress | None) -> Iterator[Callable[[str, float], None] | None]:
    """What to tell the progress to. The line stays away from short runs, and leaves nothing behind."""
    if callable(wanted):
        yield wanted
        return
    if not (_is_watched() if wanted is None else wanted):
        yield None
        return
    start = time.monotonic()
    painted_at: float | None = None

    def paint(stage: str, share: float) -> None:
        nonlocal painted_at
        seconds = time.monotonic() - start
        line = f"{stage:<12} [{'#' * int(30 * share):<30}] {share:4.0%} {seconds:.0f} s"
        if seconds >= (QUIET_SECONDS if painted_at is None else painted_at + REPAINT_SECONDS):
            painted_at = seconds
            print("\r" + line.ljust(WIDTH), end="", file=sys.stderr, flush=True)

    try:
        yield paint
    finally:
        if painted_at is not None:
            print("\r" + " " * WIDTH, end="\r", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
