"""What a charger makes of its charging profiles, in any version of OCPP."""

import time
from dataclasses import dataclass
from datetime import datetime

VOLTS = 230


@dataclass
class Profile:
    number: int
    purpose: str
    level: int
    schedule: dict

    @property
    def rank(self) -> tuple[bool, int]:
        """A transaction's own profile wins over any default, and a higher level over a lower one."""
        return self.purpose == "TxProfile", self.level


class Profiles:
    def __init__(self) -> None:
        self.held: list[Profile] = []

    def set(self, number: int, profile: dict, schedule: dict) -> None:
        """A profile replaces one with the same id, and one with the same purpose and level."""
        new = Profile(number, profile["charging_profile_purpose"], profile["stack_level"], schedule)
        self.held = [old for old in self.held if old.number != number and old.rank != new.rank] + [new]

    def clear(self, number: int | None, purpose: str | None) -> bool:
        """Clears the profile with an id, or all with a purpose. It returns whether there was any."""
        before = self.held
        self.held = [each for each in before if each.number != number and each.purpose != purpose]
        return self.held != before

    def end_transaction(self) -> None:
        self.clear(None, "TxProfile")

    def amps(self, transaction_start: float, phases: int) -> float:
        """The current on each phase, negative for discharging. With no profile, nothing holds a car back."""
        for profile in sorted(self.held, key=lambda each: each.rank, reverse=True):
            schedule = profile.schedule
            start = schedule.get("start_schedule")
            second = time.time() - (datetime.fromisoformat(start).timestamp() if start else transaction_start)
            begun = [each for each in schedule["charging_schedule_period"] if each["start_period"] <= second]
            if begun and second < schedule.get("duration", float("inf")):
                rate = float(begun[-1].get("setpoint", begun[-1].get("limit")))
                return rate if schedule["charging_rate_unit"] == "A" else rate / VOLTS / phases
        return float("inf")
