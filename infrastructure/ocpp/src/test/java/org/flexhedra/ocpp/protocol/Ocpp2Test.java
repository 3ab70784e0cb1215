package org.flexhedra.ocpp.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.domain.internal.scheduling.charger.OcppVersion.V2_1;

import com.fasterxml.jackson.databind.JsonNode;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.service.stations.CarNeeds;
import org.junit.jupiter.api.Test;

class Ocpp2Test {
  private final ScriptedCharger charger = new ScriptedCharger(V2_1);

  private JsonNode event(String type, String fields) {
    return charger.calls(
        "TransactionEvent",
        "{'eventType':'" + type + "','transactionInfo':{'transactionId':'t'}" + fields + "}");
  }

  private static String register(int wh) {
    return ",'meterValue':[{'sampledValue':[{'value':" + wh + "}]}]";
  }

  @Test
  void cardComesBeforeTheEvse() {
    assertThat(event("Started", ",'idToken':{'idToken':'van'}").at("/idTokenInfo/status").asText())
        .isEqualTo("Accepted");
    event("Updated", ",'evse':{'id':2}" + register(1000));
    event("Updated", register(2000));
    event("Ended", register(3000));
    assertThat(charger.station.told)
        .containsExactly(
            "started 2 t van 1.0", "read 2 t", "read 2 t", "read 2 t", "stopped 2 t 3.0");
  }

  @Test
  void cardComesAfterTheEvse() {
    assertThat(event("Started", ",'evse':{'id':2}")).isEmpty();
    assertThat(
            event("Updated", ",'idToken':{'idToken':'stolen'}").at("/idTokenInfo/status").asText())
        .isEqualTo("Invalid");
    assertThat(charger.station.told)
        .containsExactly("started 2 t null null", "started 2 t stolen null");
  }

  @Test
  void transactionFromBeforeTheConnectionIsNamedByItsId() {
    event("Updated", register(2000));
    event("Ended", "");
    assertThat(charger.station.told).containsExactly("read null t", "stopped null t null");
  }

  @Test
  void freePlugDoesNotEndTheStayOnTheOther() {
    charger.calls(
        "TransactionEvent",
        "{'eventType':'Updated','evse':{'id':1},'transactionInfo':{'chargingState':'Charging'}}");
    charger.calls(
        "StatusNotification", "{'evseId':1,'connectorId':1,'connectorStatus':'Occupied'}");
    charger.calls(
        "StatusNotification", "{'evseId':1,'connectorId':2,'connectorStatus':'Available'}");
    charger.calls(
        "NotifyEvent",
        "{'eventData':[{'component':{'name':'Connector','evse':{'id':1,'connectorId':1}},'variable':{'name':'AvailabilityState'},'actualValue':'Available'}]}");
    assertThat(charger.station.told)
        .containsExactly(
            "connector 1 CHARGING",
            "connector 1 CHARGING",
            "connector 1 CHARGING",
            "connector 1 AVAILABLE");
  }

  @Test
  void carSaysWhatItNeeds() {
    charger.calls(
        "NotifyEVChargingNeeds",
        "{'evseId':1,'chargingNeeds':{'requestedEnergyTransfer':'AC_single_phase','acChargingParameters':{'energyAmount':12000,'evMaxCurrent':16}}}");
    assertThat(charger.station.needs)
        .isEqualTo(new CarNeeds(null, 12.0, null, 16.0, Phases.ONE, null, null, null, null));

    charger.calls(
        "NotifyEVChargingNeeds",
        """
        {'evseId':1,'chargingNeeds':{'requestedEnergyTransfer':'DC_BPT','departureTime':'2026-01-15T18:00:00Z',
        'dcChargingParameters':{'evEnergyCapacity':60000,'stateOfCharge':80},
        'v2xChargingParameters':{'evTargetEnergyRequest':3000,'maxChargePower':11000,'maxDischargePower':7000,'evMinV2XEnergyRequest':-30000}}}\
        """);
    assertThat(charger.station.needs)
        .isEqualTo(
            new CarNeeds(SteppedWorkers.START, 3.0, 11.0, null, Phases.DC, 60.0, 80.0, 7.0, 30.0));
  }
}
