"""A small OCPP 1.6 central system that lets a live Flexhedra fleet steer its chargers.

It tells Flexhedra what the chargers report, and sends them the profiles that change.
"""

import argparse
import asyncio
import itertools
import json
import logging
import os
import time
from datetime import UTC, datetime, timedelta
from typing import Literal

import aiohttp
import websockets
from ocpp.routing import after, on
from ocpp.v16 import ChargePoint, call, call_result

# 24 A on three phases, for chargers of 16 A.
POLICY = {
    "prices": 0.25,
    "limit": 16.56,
    "hard_limit": True,
    "step": "15m",
    "max_power": 11.04,
    "ocpp": {"version": "1.6", "unit": "A", "max_periods": 10},
}

# OCPP 1.6 does not say what a driver needs. A real system knows it from bookings, or from an app.
DRIVERS: dict[str, dict] = {
    "van-1": {"hours": 8, "energy_kwh": 40},
    "van-2": {"hours": 8, "energy_kwh": 30},
    "taxi": {"hours": 2, "energy_kwh": 15, "charge_now": True},
}

# A charger with no profile is unrestricted. Under this one, a car waits for its first schedule.
WAIT_FOR_A_SCHEDULE = {
    "chargingProfileId": 1,
    "stackLevel": 0,
    "chargingProfilePurpose": "TxDefaultProfile",
    "chargingProfileKind": "Relative",
    "chargingSchedule": {
        "chargingRateUnit": "A",
        "chargingSchedulePeriod": [{"startPeriod": 0, "limit": 0}],
    },
}

log = logging.getLogger("central system")


class Fleet:
    """One live fleet, and the chargers that are connected to it."""

    def __init__(self, http: aiohttp.ClientSession, address: str) -> None:
        self.http = http
        self.address = address
        self.chargers: dict[str, Charger] = {}
        self.transactions = itertools.count(int(time.time()))

    async def tell(self, *events: dict) -> None:
        """Sends events until they are stored. With their times, a repeat does no harm."""
        while True:
            try:
                async with self.http.post(f"{self.address}/events", json=events) as reply:
                    if reply.status == 202:
                        return
                    log.warning("Events were not taken: %s", await reply.text())
                    if reply.status < 429:
                        return
            except aiohttp.ClientError as failure:
                log.warning("Flexhedra cannot be reached: %s", failure)
            await asyncio.sleep(1)

    async def follow(self) -> None:
        """Sends the changed profiles each time that the stream has news, and at each sign of life."""
        known = 0
        while True:
            try:
                async with self.http.get(f"{self.address}/live/stream") as stream:
                    stream.raise_for_status()
                    async for _ in stream.content.iter_any():
                        known = await self.catch_up(known)
            except aiohttp.ClientError as failure:
                log.warning("The stream broke off: %s", failure)
            await asyncio.sleep(1)

    async def catch_up(self, known: int) -> int:
        """Returns the revision that all chargers now have."""
        query = {"since": str(known), "ocpp": "1.6"}
        async with self.http.get(f"{self.address}/live", params=query, raise_for_status=True) as reply:
            live = await reply.json()
        # Profiles are cleared first, and lowered limits come next. If a charger does not take its
        # message, no other limit may be raised, so all waits.
        for cleared in live["clear"]:
            log.info("%s: clear profile %s", cleared["station"], cleared["payload"]["id"])
            charger = self.chargers.get(cleared["station"])
            if not charger or not await charger.clear_profile(cleared["payload"]["id"]):
                return known
        for car in live["cars"]:
            log.info("%s: %s", car["station"], json.dumps(car["runs"]))
            charger, payload = self.chargers.get(car["station"]), car["payload"]
            if not charger or not await charger.set_profile(
                payload["connectorId"], payload["csChargingProfiles"]
            ):
                return known
        return live["revision"]


class Charger(ChargePoint):
    """The central system's end of one charger's connection. A session's id is its transaction's."""

    def __init__(self, name: str, connection: websockets.ServerConnection, fleet: Fleet) -> None:
        super().__init__(name, connection)
        self.fleet = fleet
        self.transaction = 0
        self.meter_start_wh = 0
        self.state: Literal["free", "authorised", "charging"] = "free"

    async def set_profile(self, connector: int, profile: dict) -> bool:
        return await self.status_of(call.SetChargingProfile(connector, profile)) == "Accepted"

    async def clear_profile(self, profile_id: int) -> bool:
        """A charger answers Unknown if it does not have the profile, which is as good."""
        return await self.status_of(call.ClearChargingProfile(profile_id)) in ("Accepted", "Unknown")

    async def status_of(self, request: object) -> str | None:
        try:
            answer = await self.call(request)
        except (TimeoutError, websockets.ConnectionClosed):
            return None
        return answer.status if answer else None

    def event(self, kind: str, timestamp: str, **fields: object) -> dict:
        return {"type": kind, "id": str(self.transaction), "time": timestamp, **fields}

    def reading(self, timestamp: str, meter_wh: float) -> dict:
        return self.event("update", timestamp, charged_kwh=(meter_wh - self.meter_start_wh) / 1000)

    def arrival(self, timestamp: str, driver: str, **fields: object) -> dict:
        need = dict(DRIVERS[driver])
        departure = datetime.fromisoformat(timestamp) + timedelta(hours=need.pop("hours"))
        return self.event(
            "arrive", timestamp, departure=departure.isoformat(), station=self.id, phases=3, **need, **fields
        )

    @on("BootNotification")
    def boot(self, **_: object) -> call_result.BootNotification:
        return call_result.BootNotification(datetime.now(UTC).isoformat(), 300, "Accepted")

    @after("BootNotification")
    async def booted(self, **_: object) -> None:
        await self.set_profile(0, WAIT_FOR_A_SCHEDULE)

    # A car is planned as soon as its driver shows a card. With no transaction yet, it gets a default profile.
    @on("Authorize")
    async def authorize(self, id_tag: str, **_: object) -> call_result.Authorize:
        if id_tag in DRIVERS and self.state == "free":
            self.state, self.transaction = "authorised", next(self.fleet.transactions)
            await self.fleet.tell(self.arrival(datetime.now(UTC).isoformat(), id_tag, connector=1))
        return call_result.Authorize({"status": "Accepted" if id_tag in DRIVERS else "Invalid"})

    @on("StatusNotification")
    async def notified(self, status: str, **_: object) -> call_result.StatusNotification:
        if status == "Available" and self.state == "authorised":
            self.state = "free"
            await self.fleet.tell(self.event("leave", datetime.now(UTC).isoformat()))
        return call_result.StatusNotification()

    @on("StartTransaction")
    def begin(self, id_tag: str, meter_start: int, **_: object) -> call_result.StartTransaction:
        if self.state != "authorised":
            self.transaction = next(self.fleet.transactions)
        self.state = "charging"
        self.meter_start_wh = meter_start
        status = "Accepted" if id_tag in DRIVERS else "Invalid"
        return call_result.StartTransaction(self.transaction, {"status": status})

    # Only once the charger knows its transaction can it take a profile for it.
    @after("StartTransaction")
    async def begun(self, connector_id: int, id_tag: str, timestamp: str, **_: object) -> None:
        if id_tag in DRIVERS:
            place = {"connector": connector_id, "transaction": self.transaction}
            # The update reaches a car that has arrived already, whatever its charger's clock says.
            await self.fleet.tell(
                self.arrival(timestamp, id_tag, **place),
                {"type": "update", "id": str(self.transaction), **place},
            )

    @on("MeterValues")
    async def metered(self, meter_value: list[dict], **_: object) -> call_result.MeterValues:
        last = meter_value[-1]
        await self.fleet.tell(self.reading(last["timestamp"], float(last["sampled_value"][0]["value"])))
        return call_result.MeterValues()

    @on("StopTransaction")
    async def stop(self, meter_stop: int, timestamp: str, **_: object) -> call_result.StopTransaction:
        self.state = "free"
        await self.fleet.tell(self.reading(timestamp, meter_stop), self.event("leave", timestamp))
        return call_result.StopTransaction()


async def main(api: str, port: int) -> None:
    headers = {"Authorization": f"Bearer {os.environ['KEY']}"}
    timeout = aiohttp.ClientTimeout(sock_read=60)
    async with aiohttp.ClientSession(headers=headers, timeout=timeout) as http:
        made = await http.post(f"{api}/fleets", json={"name": "OCPP example"}, raise_for_status=True)
        fleet = Fleet(http, f"{api}/fleets/{(await made.json())['id']}")
        await http.put(f"{fleet.address}/policy", json=POLICY, raise_for_status=True)

        async def serve(connection: websockets.ServerConnection) -> None:
            name = connection.request.path.strip("/") if connection.request else ""
            fleet.chargers[name] = Charger(name, connection, fleet)
            try:
                await fleet.chargers[name].start()
            except websockets.ConnectionClosed:
                log.info("%s has disconnected.", name)

        async with websockets.serve(
            serve, "127.0.0.1", port, subprotocols=[websockets.Subprotocol("ocpp1.6")]
        ) as server:
            log.info("The live fleet is %s", fleet.address)
            log.info("Chargers connect to port %d", server.sockets[0].getsockname()[1])
            await fleet.follow()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--api", default="http://127.0.0.1:8080/api/v1")
    parser.add_argument("--port", type=int, default=9000)
    options = parser.parse_args()
    if not os.environ.get("KEY"):
        parser.error("Set KEY to a tenant's key.")
    logging.basicConfig(format="%(message)s")
    log.setLevel(logging.INFO)
    asyncio.run(main(options.api, options.port))
