"""The messages of a simulated charger in OCPP 1.6, 2.0.1 and 2.1."""

import itertools
import uuid
from datetime import UTC, datetime, timedelta

import ocpp.v16
import ocpp.v21
import ocpp.v201
from charger import RATED_AMPS, Car, Charger, now
from ocpp.routing import on
from profiles import VOLTS


class Charger16(Charger):
    version = "1.6"
    library = ocpp.v16

    async def send_boot(self) -> None:
        self.settings = {
            "ChargingScheduleAllowedChargingRateUnit": "Power" if self.bay.is_dc else "Current",
            "ChargingScheduleMaxPeriods": "10",
            "MeterValuesSampledData": "Energy.Active.Import.Register",
            "MeterValueSampleInterval": "900",
        }
        await self.call("BootNotification", charge_point_model="Simulated", charge_point_vendor="Example")

    async def send_status(self) -> None:
        status = "Available" if not self.car else "Charging" if self.watts() else "SuspendedEVSE"
        await self.call("StatusNotification", connector_id=1, error_code="NoError", status=status)

    async def send_start(self, car: Car) -> None:
        await self.call("Authorize", id_tag=car.card)
        meter = int(self.imported_wh)
        answer = await self.call(
            "StartTransaction", connector_id=1, id_tag=car.card, meter_start=meter, timestamp=now()
        )
        self.transaction = answer.transaction_id

    async def send_reading(self) -> None:
        samples = self.samples(self.settings["MeterValuesSampledData"])
        as_text = [sample | {"value": str(sample["value"])} for sample in samples]
        values = [{"timestamp": now(), "sampled_value": as_text}]
        await self.call("MeterValues", connector_id=1, transaction_id=self.transaction, meter_value=values)

    async def send_stop(self) -> None:
        meter = int(self.imported_wh)
        await self.call("StopTransaction", transaction_id=self.transaction, meter_stop=meter, timestamp=now())

    @on("GetConfiguration")
    def get_configuration(self, key: list[str] | None = None) -> object:
        entries = [
            {"key": name, "value": value, "readonly": False}
            for name, value in self.settings.items()
            if not key or name in key
        ]
        return self.result("GetConfiguration", configuration_key=entries)

    @on("ChangeConfiguration")
    def change_configuration(self, key: str, value: str) -> object:
        self.settings[key] = value
        return self.result("ChangeConfiguration", status="Accepted")

    @on("SetChargingProfile")
    def set_profile(self, cs_charging_profiles: dict, **_: object) -> object:
        profile = cs_charging_profiles
        return self.take_profile(profile["charging_profile_id"], profile, profile["charging_schedule"])

    @on("ClearChargingProfile")
    def clear_profile(self, id: int | None = None, charging_profile_purpose: str | None = None) -> object:
        return self.drop_profiles(id, charging_profile_purpose)

    @on("TriggerMessage")
    def trigger(self, requested_message: str, **_: object) -> object:
        return self.answer_trigger(requested_message)


class Charger201(Charger):
    version = "2.0.1"
    library = ocpp.v201

    async def send_boot(self) -> None:
        self.settings = {
            "RateUnit": "W" if self.bay.is_dc else "A",
            "PeriodsPerSchedule": "24",
            "TxUpdatedMeasurands": "Energy.Active.Import.Register",
            "TxUpdatedInterval": "900",
        }
        station = {"model": "Simulated", "vendor_name": "Example"}
        await self.call("BootNotification", charging_station=station, reason="PowerUp")

    async def send_status(self) -> None:
        status = "Occupied" if self.car else "Available"
        await self.call(
            "StatusNotification", timestamp=now(), connector_status=status, evse_id=1, connector_id=1
        )

    async def send_event(self, kind: str, reason: str, **fields: object) -> None:
        state = "Idle" if not self.car else "Charging" if self.watts() else "SuspendedEVSE"
        samples = self.samples(self.settings["TxUpdatedMeasurands"])
        await self.call(
            "TransactionEvent",
            event_type=kind,
            timestamp=now(),
            trigger_reason=reason,
            seq_no=next(self.event_numbers),
            transaction_info={"transaction_id": self.transaction, "charging_state": state},
            meter_value=[{"timestamp": now(), "sampled_value": samples}],
            **fields,
        )

    async def send_start(self, car: Car) -> None:
        self.transaction, self.event_numbers = str(uuid.uuid4()), itertools.count()
        card = {"id_token": car.card, "type": "ISO14443"}
        await self.call("Authorize", id_token=card)
        await self.send_event("Started", "Authorized", evse={"id": 1, "connector_id": 1}, id_token=card)
        departure = datetime.now(UTC) + timedelta(hours=car.stay_hours)
        needs = self.needs_of(car) | {"departure_time": departure.isoformat()}
        await self.call("NotifyEVChargingNeeds", evse_id=1, charging_needs=needs)

    def needs_of(self, car: Car) -> dict:
        """What a car says over ISO 15118."""
        wanted = {"energy_amount": int(car.energy_kwh * 1000), "ev_max_voltage": 400}
        if self.bay.is_dc:
            battery = {"ev_max_current": 200, "ev_energy_capacity": 90_000, "state_of_charge": 50}
            return {"requested_energy_transfer": "DC", "dc_charging_parameters": wanted | battery}
        return {
            "requested_energy_transfer": "AC_single_phase" if car.phases == 1 else "AC_three_phase",
            "ac_charging_parameters": wanted | {"ev_min_current": 6, "ev_max_current": RATED_AMPS},
        }

    async def send_reading(self) -> None:
        await self.send_event("Updated", "MeterValuePeriodic")

    async def send_stop(self) -> None:
        await self.send_event("Ended", "EVDeparted")

    @on("GetVariables")
    def get_variables(self, get_variable_data: list[dict]) -> object:
        results = [
            each
            | {"attribute_status": "Accepted", "attribute_value": self.settings[each["variable"]["name"]]}
            for each in get_variable_data
        ]
        return self.result("GetVariables", get_variable_result=results)

    @on("SetVariables")
    def set_variables(self, set_variable_data: list[dict]) -> object:
        for each in set_variable_data:
            self.settings[each["variable"]["name"]] = each.pop("attribute_value")
        results = [each | {"attribute_status": "Accepted"} for each in set_variable_data]
        return self.result("SetVariables", set_variable_result=results)

    @on("SetChargingProfile")
    def set_profile(self, charging_profile: dict, **_: object) -> object:
        profile = charging_profile
        return self.take_profile(profile["id"], profile, profile["charging_schedule"][0])

    @on("ClearChargingProfile")
    def clear_profile(self, charging_profile_id: int | None = None, **more: dict) -> object:
        purpose = more.get("charging_profile_criteria", {}).get("charging_profile_purpose")
        return self.drop_profiles(charging_profile_id, purpose)

    @on("TriggerMessage")
    def trigger(self, requested_message: str, **_: object) -> object:
        return self.answer_trigger(requested_message)


class Charger21(Charger201):
    version = "2.1"
    library = ocpp.v21

    def needs_of(self, car: Car) -> dict:
        if not car.can_discharge:
            return super().needs_of(car)
        watts = 3 * VOLTS * RATED_AMPS
        two_way = {
            "max_charge_power": watts,
            "max_discharge_power": watts,
            "ev_target_energy_request": car.energy_kwh * 1000,
            "ev_min_energy_request": -30_000,
        }
        return super().needs_of(car) | {
            "requested_energy_transfer": "DC_BPT",
            "v2x_charging_parameters": two_way,
        }


CHARGERS: dict[str, type[Charger]] = {"1.6": Charger16, "2.0.1": Charger201, "2.1": Charger21}
