"""Exact planning of electric-vehicle charging, from data frames.

Each function hands its arguments to Flexhedra's Java program, which does all reading, checking and
optimising. Start with `plan`.
"""

from flexhedra._commands import aggregate, disaggregate, merge, offer, optimise, plan, simulate, verify
from flexhedra._errors import FlexhedraWarning, InputError, JavaError
from flexhedra._results import (
    Aggregate,
    Bounds,
    Check,
    Offer,
    Optimum,
    Plan,
    Share,
    Simulation,
    Verdict,
)

__all__ = [
    "Aggregate",
    "Bounds",
    "Check",
    "FlexhedraWarning",
    "InputError",
    "JavaError",
    "Offer",
    "Optimum",
    "Plan",
    "Share",
    "Simulation",
    "Verdict",
    "aggregate",
    "disaggregate",
    "merge",
    "offer",
    "optimise",
    "plan",
    "simulate",
    "verify",
]
