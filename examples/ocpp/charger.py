"""A simulated charger with one outlet, apart from what differs between the versions of OCPP."""

import asyncio
import base64
import contextlib
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import websockets
from ocpp.routing import after, create_route_map
from profiles import VOLTS, Profiles

RATED_AMPS = 16


def now() -> str:
    return datetime.now(UTC).isoformat()


@dataclass
class Car:
    card: str
    phases: int
    # Only OCPP 2 can pass these on.
    energy_kwh: float
    stay_hours: float
    can_discharge: bool = False


@dataclass
class Bay:
    """Where a charger stands. `lines` has the site's line for each of the charger's own phases."""

    name: str
    lines: tuple[int, int, int]
    is_dc: bool = False


class Charger(ABC):
    """It obeys nothing but its profiles. The library checks each message against OCPP's schemas."""

    version: str
    library: Any

    def __init__(self, bay: Bay, url: str, password: str, on_change: Callable[[], None]) -> None:
        self.bay = bay
        self.url = url
        self.password = password
        self.on_change = on_change
        self.profiles = Profiles()
        self.profiles_taken = 0
        self.settings: dict[str, str] = {}
        self.car: Car | None = None
        self.started_at = 0.0
        self.imported_wh = 100_000.0
        self.exported_wh = 0.0

    async def connect(self) -> None:
        login = base64.b64encode(f"{self.bay.name}:{self.password}".encode()).decode()
        self.socket = await websockets.connect(
            self.url,
            subprotocols=[websockets.Subprotocol(f"ocpp{self.version}")],
            additional_headers={"Authorization": f"Basic {login}"},
            proxy=None,
        )
        self.point = self.library.ChargePoint(self.bay.name, self.socket)
        self.point.route_map = create_route_map(self)
        self.listening = asyncio.create_task(self.listen())

    async def listen(self) -> None:
        with contextlib.suppress(websockets.ConnectionClosed):
            await self.point.start()

    async def disconnect(self) -> None:
        await self.socket.close()
        await self.listening

    async def call(self, action: str, **fields: object) -> Any:
        return await self.point.call(getattr(self.library.call, action)(**fields), suppress=False)

    def result(self, action: str, **fields: object) -> object:
        return getattr(self.library.call_result, action)(**fields)

    def amps(self) -> list[float]:
        """The currents on the charger's own three phases."""
        if self.car is None:
            return [0, 0, 0]
        least = -RATED_AMPS if self.car.can_discharge else 0
        amps = max(least, min(RATED_AMPS, self.profiles.amps(self.started_at, self.car.phases)))
        return [amps if phase < self.car.phases else 0 for phase in range(3)]

    def watts(self) -> float:
        return VOLTS * sum(self.amps())

    def run_for(self, seconds: float) -> None:
        self.imported_wh += max(0, self.watts()) * seconds / 3600
        self.exported_wh += max(0, -self.watts()) * seconds / 3600

    def samples(self, measurands: str) -> list[dict]:
        """The samples that the charger has been set up to send."""
        totals = {
            "Energy.Active.Import.Register": self.imported_wh,
            "Energy.Active.Export.Register": self.exported_wh,
            "Power.Active.Import": max(0, self.watts()),
            "Power.Active.Export": max(0, -self.watts()),
        }
        samples = [{"measurand": name, "value": round(value, 1)} for name, value in totals.items()]
        if not self.bay.is_dc:
            for phase, amps in enumerate(self.amps(), start=1):
                samples.append({"measurand": "Current.Import", "phase": f"L{phase}", "value": amps})
        return [sample for sample in samples if sample["measurand"] in measurands.split(",")]

    def take_profile(self, number: int, profile: dict, schedule: dict) -> object:
        """A DC charger takes only watts, and these AC chargers only amperes."""
        if schedule["charging_rate_unit"] != ("W" if self.bay.is_dc else "A"):
            return self.result("SetChargingProfile", status="Rejected")
        self.profiles.set(number, profile, schedule)
        self.profiles_taken += 1
        self.on_change()
        return self.result("SetChargingProfile", status="Accepted")

    def drop_profiles(self, number: int | None, purpose: str | None) -> object:
        was_held = self.profiles.clear(number, purpose)
        self.on_change()
        return self.result("ClearChargingProfile", status="Accepted" if was_held else "Unknown")

    def answer_trigger(self, message: str) -> object:
        is_known = message in ("StatusNotification", "Heartbeat")
        return self.result("TriggerMessage", status="Accepted" if is_known else "Rejected")

    @after("TriggerMessage")
    async def send_triggered(self, requested_message: str, **_: object) -> None:
        if requested_message == "StatusNotification":
            await self.send_status()
        elif requested_message == "Heartbeat":
            await self.call("Heartbeat")

    async def plug_in(self, car: Car) -> None:
        self.car, self.started_at = car, time.time()
        self.on_change()
        await self.send_start(car)
        await self.send_status()

    async def unplug(self) -> None:
        self.car = None
        self.profiles.end_transaction()
        self.on_change()
        await self.send_stop()
        await self.send_status()

    @abstractmethod
    async def send_boot(self) -> None: ...

    @abstractmethod
    async def send_status(self) -> None: ...

    @abstractmethod
    async def send_start(self, car: Car) -> None: ...

    @abstractmethod
    async def send_reading(self) -> None: ...

    @abstractmethod
    async def send_stop(self) -> None: ...
