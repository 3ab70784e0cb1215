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
        # Lowered limits come first. If one is not taken, no other may be raised, so all waits.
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

    async def set_profile(self, connector: int, profile: dict) -> bool:
        try:
            answer = await self.call(call.SetChargingProfile(connector, profile))
        except (TimeoutError, websockets.ConnectionClosed):
            return False
        return answer is not None and answer.status == "Accepted"

    def event(self, kind: str, timestamp: str, **fields: object) -> dict:
        return {"type": kind, "id": str(self.transaction), "time": timestamp, **fields}

    def reading(self, timestamp: str, meter_wh: float) -> dict:
        return self.event("update", timestamp, charged_kwh=(meter_wh - self.meter_start_wh) / 1000)

    @on("BootNotification")
    def boot(self, **_: object) -> call_result.BootNotification:
        return call_result.BootNotification(datetime.now(UTC).isoformat(), 300, "Accepted")

    @after("BootNotification")
    async def booted(self, **_: object) -> None:
        await self.set_profile(0, WAIT_FOR_A_SCHEDULE)

    @on("StartTransaction")
    def begin(self, id_tag: str, meter_start: int, **_: object) -> call_result.StartTransaction:
        self.transaction = next(self.fleet.transactions)
        self.meter_start_wh = meter_start
        status = "Accepted" if id_tag in DRIVERS else "Invalid"
        return call_result.StartTransaction(self.transaction, {"status": status})

    # Only once the charger knows its transaction can it take a profile for it.
    @after("StartTransaction")
    async def begun(self, connector_id: int, id_tag: str, timestamp: str, **_: object) -> None:
        if id_tag in DRIVERS:
            need = dict(DRIVERS[id_tag])
            departure = datetime.fromisoformat(timestamp) + timedelta(hours=need.pop("hours"))
            await self.fleet.tell(
                self.event(
                    "arrive",
                    timestamp,
                    departure=departure.isoformat(),
                    station=self.id,
                    connector=connector_id,
                    transaction=self.transaction,
                    phases=3,
                    **need,
                )
            )

    @on("MeterValues")
    async def metered(self, meter_value: list[dict], **_: object) -> call_result.MeterValues:
        last = meter_value[-1]
        await self.fleet.tell(self.reading(last["timestamp"], float(last["sampled_value"][0]["value"])))
        return call_result.MeterValues()

    @on("StopTransaction")
    async def stop(self, meter_stop: int, timestamp: str, **_: object) -> call_result.StopTransaction:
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
