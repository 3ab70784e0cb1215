"""Three simulated OCPP 1.6 chargers behind one fuse. They obey nothing but their charging profiles.

It prints the currents whenever one changes, and exits with 1 if they ever overload the fuse.
"""

import argparse
import asyncio
import sys
import time
from collections.abc import Callable
from datetime import UTC, datetime

import websockets
from ocpp.routing import on
from ocpp.v16 import ChargePoint, call, call_result

FUSE_AMPS = 24
RATED_AMPS = 16
WATTS_PER_AMP = 3 * 230
PATIENCE_SECONDS = 60


def now() -> str:
    return datetime.now(UTC).isoformat()


def rank(profile: dict) -> tuple[bool, int]:
    """A transaction's own profile wins over any default, and a higher level over a lower one."""
    return profile["charging_profile_purpose"] == "TxProfile", profile["stack_level"]


class Charger(ChargePoint):
    def __init__(self, name: str, connection: websockets.ClientConnection, site: "Site") -> None:
        super().__init__(name, connection)
        self.site = site
        self.profiles: dict[int, dict] = {}
        self.transaction: int | None = None
        self.meter_wh = 0.0

    @on("SetChargingProfile")
    def set_profile(self, cs_charging_profiles: dict, **_: object) -> call_result.SetChargingProfile:
        self.site.measure()
        # A profile replaces one with the same id, and one with the same purpose and level.
        self.profiles = {
            key: own for key, own in self.profiles.items() if rank(own) != rank(cs_charging_profiles)
        }
        self.profiles[cs_charging_profiles["charging_profile_id"]] = cs_charging_profiles
        self.site.measure()
        return call_result.SetChargingProfile("Accepted")

    @on("ClearChargingProfile")
    def clear_profile(self, id: int, **_: object) -> call_result.ClearChargingProfile:
        self.site.measure()
        cleared = self.profiles.pop(id, None)
        if cleared:
            print(f"{self.id} clears a {cleared['charging_profile_purpose']}")
        self.site.measure()
        return call_result.ClearChargingProfile("Accepted" if cleared else "Unknown")

    def has_schedule(self) -> bool:
        """Whether it has a car's profile, beside the site's default."""
        return len(self.profiles) > 1

    def amps(self) -> float:
        """The highest profile that is in force sets the current. With none, nothing holds a car back."""
        if self.transaction is None:
            return 0
        for profile in sorted(self.profiles.values(), key=rank, reverse=True):
            schedule = profile["charging_schedule"]
            start = datetime.fromisoformat(schedule.get("start_schedule") or now())
            second = time.time() - start.timestamp()
            begun = [p for p in schedule["charging_schedule_period"] if p["start_period"] <= second]
            if begun and second < schedule.get("duration", float("inf")):
                return min(RATED_AMPS, float(begun[-1]["limit"]))
        return RATED_AMPS

    async def show_card_and_drive_off(self, driver: str) -> None:
        print(f"{driver} shows a card at {self.id}, and drives off")
        await self.call(call.Authorize(driver))
        await self.site.until(self.has_schedule)
        await self.call(call.StatusNotification(1, "NoError", "Available"))
        await self.site.until(lambda: not self.has_schedule())

    async def plug_in(self, driver: str) -> None:
        print(f"{driver} plugs in at {self.id}")
        answer = await self.call(call.StartTransaction(1, driver, int(self.meter_wh), now()))
        self.transaction = answer.transaction_id

    async def report(self) -> None:
        sample = {"timestamp": now(), "sampled_value": [{"value": f"{self.meter_wh:.0f}"}]}
        await self.call(call.MeterValues(1, [sample], self.transaction))

    async def unplug(self) -> None:
        print(f"The car at {self.id} leaves")
        transaction, self.transaction = self.transaction, None
        self.profiles = {key: own for key, own in self.profiles.items() if "transaction_id" not in own}
        await self.call(call.StopTransaction(int(self.meter_wh), now(), transaction))


class Site:
    def __init__(self) -> None:
        self.chargers: list[Charger] = []
        self.amps: list[float] = []
        self.most_amps = 0.0
        self.measured_at = time.monotonic()

    def measure(self) -> None:
        hours = (time.monotonic() - self.measured_at) / 3600
        self.measured_at = time.monotonic()
        for charger, amps in zip(self.chargers, self.amps, strict=False):
            charger.meter_wh += amps * WATTS_PER_AMP * hours
        currents = [charger.amps() for charger in self.chargers]
        if currents != self.amps and len(currents) == len(self.amps):
            print("  " + " + ".join(f"{amps:4.1f}" for amps in currents) + f" = {sum(currents):4.1f} A")
        self.amps = currents
        self.most_amps = max(self.most_amps, sum(currents))

    async def until(self, condition: Callable[[], bool]) -> None:
        """Waits for the chargers to be told something, and lets them run on for a second."""
        async with asyncio.timeout(PATIENCE_SECONDS):
            while not condition():
                await asyncio.sleep(0.1)
                self.measure()
        await asyncio.sleep(1)
        self.measure()


async def main(address: str) -> int:
    site = Site()
    listening = []
    for name in ("bay-1", "bay-2", "bay-3"):
        connection = await websockets.connect(
            f"{address}/{name}", subprotocols=[websockets.Subprotocol("ocpp1.6")]
        )
        site.chargers.append(Charger(name, connection, site))
        listening.append(asyncio.create_task(site.chargers[-1].start()))
        await site.chargers[-1].call(call.BootNotification("Simulated", "Example"))
    await site.until(lambda: all(charger.profiles for charger in site.chargers))

    await site.chargers[2].show_card_and_drive_off("van-1")
    for charger, driver in zip(site.chargers, ("van-1", "van-2", "taxi"), strict=True):
        await charger.plug_in(driver)
        await site.until(charger.has_schedule)
    for charger in site.chargers:
        await charger.report()
    for charger in site.chargers:
        await charger.unplug()
        await site.until(lambda: True)

    print(f"At most {site.most_amps:.1f} A flowed through the fuse of {FUSE_AMPS} A.")
    return int(site.most_amps > FUSE_AMPS)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, default=9000)
    sys.exit(asyncio.run(main(f"ws://127.0.0.1:{parser.parse_args().port}")))
