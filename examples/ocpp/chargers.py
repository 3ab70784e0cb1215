"""Three simulated chargers behind one fuse connect to Flexhedra, and go through a day in seconds.

It makes a fleet, registers the chargers, and prints the current on each line whenever one changes.
It exits with 1 if a line is ever overloaded, or if a message breaks OCPP's schemas.
"""

import argparse
import asyncio
import json
import logging
import os
import sys
import time
import urllib.error
import urllib.request
from collections.abc import Callable
from datetime import UTC, datetime, timedelta

from charger import Bay, Car, Charger
from versions import CHARGERS

FUSE_AMPS = 24
PATIENCE_SECONDS = 90
BAYS = [Bay("bay-1", (1, 2, 3), is_dc=True), Bay("bay-2", (1, 2, 3)), Bay("bay-3", (2, 3, 1))]
POLICY = {
    "prices": 0.25,
    "limit_a": FUSE_AMPS,
    "hard_limit": True,
    "confirm": True,
    # For cars that say nothing, as all do in OCPP 1.6.
    "defaults": {"stay": "12h", "energy_kwh": 20, "max_power_kw": 11.04},
}


def request(method: str, url: str, body: dict) -> dict:
    """Calls Flexhedra's API, as the operator."""
    headers = {"Authorization": f"Bearer {os.environ['KEY']}", "Content-Type": "application/json"}
    try:
        with urllib.request.urlopen(
            urllib.request.Request(url, json.dumps(body).encode(), headers, method=method)
        ) as reply:
            return json.load(reply)
    except urllib.error.HTTPError as refusal:
        sys.exit(f"{method} {url}: {refusal.read().decode()}")


def policy_with(price: float) -> dict:
    """A policy under which power is bought and sold at another price in this hour and the next."""
    hour = datetime.now(UTC).replace(minute=0, second=0, microsecond=0)
    rows = [f"{(hour + timedelta(hours=n)).isoformat()},{price if n < 2 else 0.25}" for n in range(30)]
    prices = {"text": "\n".join(["time,price", *rows])}
    return POLICY | {"prices": prices, "export_price": prices, "wear": 0.02}


class Faults(logging.Handler):
    """Counts what the library complains of. It only logs a bad message that it receives."""

    count = 0

    def emit(self, record: logging.LogRecord) -> None:
        self.count += 1
        print(self.format(record), file=sys.stderr)


class Site:
    def __init__(self, fleet: str, version: str) -> None:
        self.chargers: list[Charger] = []
        self.lines = [0.0, 0.0, 0.0]
        self.most_amps = 0.0
        for bay in BAYS:
            rotation = "".join(f"L{line}" for line in bay.lines)
            wiring = {"max_power_kw": 11.04, "phases": "dc" if bay.is_dc else 3, "rotation": rotation}
            station = request("PUT", f"{fleet}/stations/{bay.name}", wiring)
            self.chargers.append(CHARGERS[version](bay, station["url"], station["password"], self.measure))

    def measure(self) -> None:
        lines = [0.0, 0.0, 0.0]
        for charger in self.chargers:
            for line, amps in zip(charger.bay.lines, charger.amps(), strict=True):
                lines[line - 1] += amps
        if lines != self.lines:
            bays = "".join(f"{charger.watts() / 1000:6.1f}" for charger in self.chargers)
            print(f"     {bays} kW   " + "".join(f"{amps:6.1f}" for amps in lines) + " A")
        self.lines = lines
        self.most_amps = max(self.most_amps, *(round(abs(amps), 3) for amps in lines))

    async def until(self, condition: Callable[[], bool]) -> None:
        """Lets the cars charge and report for a second, and then until they have been told something."""
        async with asyncio.timeout(PATIENCE_SECONDS):
            while True:
                start = time.monotonic()
                await asyncio.sleep(1)
                self.measure()
                for charger in self.chargers:
                    charger.run_for(time.monotonic() - start)
                    if charger.car:
                        await charger.send_reading()
                if condition():
                    return


async def run_a_day(fleet: str, site: Site, with_discharging: bool) -> None:
    first, second, third = site.chargers
    print("06:00 The chargers start up, and get a default profile of 0")
    for charger in site.chargers:
        await charger.connect()
        await charger.send_boot()
        await charger.send_status()
    await site.until(lambda: all(charger.profiles.held for charger in site.chargers))

    print("07:00 A van plugs in at bay-1")
    await first.plug_in(Car("van-1", 3, energy_kwh=20, stay_hours=12, can_discharge=with_discharging))
    await site.until(lambda: first.watts() > 0)

    print("09:00 A second van plugs in at bay-2")
    await second.plug_in(Car("van-2", 3, energy_kwh=30, stay_hours=8))
    await site.until(lambda: second.watts() > 0)

    print("12:00 bay-1 loses its connection, and comes back")
    await first.disconnect()
    taken = first.profiles_taken
    await first.connect()
    await site.until(lambda: first.profiles_taken > taken)

    print("14:00 The second van leaves, and a car with one phase plugs in at bay-3")
    await second.unplug()
    await third.plug_in(Car("car-3", 1, energy_kwh=10, stay_hours=12))
    await site.until(lambda: third.watts() > 0)

    print("18:00 Power is dear" + (", and the van gives some back" if with_discharging else ""))
    await asyncio.to_thread(request, "PUT", f"{fleet}/policy", policy_with(0.6))
    await site.until(
        lambda: third.watts() == 0 and (first.watts() < 0 if with_discharging else not first.watts())
    )

    print("22:00 Power is cheap")
    await asyncio.to_thread(request, "PUT", f"{fleet}/policy", policy_with(0.1))
    await site.until(lambda: first.watts() >= 0 and first.watts() + third.watts() > 0)

    print("05:00 Both leave")
    await first.unplug()
    await third.unplug()
    for charger in site.chargers:
        await charger.disconnect()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--api", default="http://127.0.0.1:8080/api/v1")
    parser.add_argument("--version", choices=CHARGERS, default="1.6", help="of OCPP")
    options = parser.parse_args()
    if not os.environ.get("KEY"):
        parser.error("Set KEY to a tenant's key.")
    faults = Faults(logging.WARNING)
    logging.getLogger().addHandler(faults)

    made = request("POST", f"{options.api}/fleets", {"name": f"Simulated chargers, OCPP {options.version}"})
    fleet = f"{options.api}/fleets/{made['id']}"
    request("PUT", f"{fleet}/policy", POLICY)
    site = Site(fleet, options.version)
    print(f"The fleet is {fleet}")
    print("      bay-1 bay-2 bay-3          L1    L2    L3")
    asyncio.run(run_a_day(fleet, site, with_discharging=options.version == "2.1"))
    print(f"At most {site.most_amps:.1f} A flowed on a line, whose fuse has {FUSE_AMPS} A.")
    return int(site.most_amps > FUSE_AMPS or faults.count > 0)


if __name__ == "__main__":
    sys.exit(main())
