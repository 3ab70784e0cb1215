package org.flexhedra.ocpp.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.domain.internal.scheduling.charger.OcppVersion.V1_6;
import static org.flexhedra.domain.internal.scheduling.charger.OcppVersion.V2_0_1;
import static org.flexhedra.domain.internal.scheduling.charger.OcppVersion.V2_1;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.service.stations.Abilities;
import org.flexhedra.service.stations.ChargerLink.Answer;
import org.flexhedra.service.stations.Reading;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What real chargers are known to do. What the service makes of odd stays is tested with the
 * service.
 */
class HabitsTest {
  private static final String NEEDED =
      "Energy.Active.Import.Register,Power.Active.Import,Current.Import";

  private static String register(int second, String sample) {
    return "{'timestamp':'"
        + SteppedWorkers.START.plusSeconds(second)
        + "','sampledValue':["
        + sample
        + "]}";
  }

  @Test
  void keysAreInLowerCaseWithSpacesAndQuotes() {
    ScriptedCharger charger = new ScriptedCharger(V1_6);
    charger.settings.putAll(
        Map.of(
            "chargingscheduleallowedchargingrateunit",
            " \"current\" ",
            "ChargingScheduleMaxPeriods",
            "\"10\"",
            "metervaluessampleddata",
            "\"Voltage, Energy.Active.Import.Register\"",
            "metervaluesampleinterval",
            "900"));
    charger.boots().pass(300);

    assertThat(charger.station.abilities).isEqualTo(new Abilities(ProfileRequest.Unit.A, 10, null));
    assertThat(charger.settings)
        .containsEntry("metervaluessampleddata", "Voltage," + NEEDED + ",SoC")
        .containsEntry("metervaluesampleinterval", "30");
    assertThat(charger.station.errors).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void keysAreMissingOrReadOnly(OcppVersion version) {
    ScriptedCharger charger = new ScriptedCharger(version);
    charger.settings.putAll(
        Map.of(
            "MeterValuesSampledData",
            NEEDED,
            "TxUpdatedMeasurands",
            NEEDED,
            "MeterValueSampleInterval",
            "900",
            "TxUpdatedInterval",
            "900"));
    charger.takesValue = value -> false;
    charger.boots();
    assertThat(charger.station.abilities).isEqualTo(Abilities.UNKNOWN);
    assertThat(charger.station.told).contains("ready");

    charger.pass(300);
    assertThat(charger.station.errors)
        .singleElement()
        .asString()
        .contains(
            version == V1_6 ? "MeterValueSampleInterval" : "SampledDataCtrlr.TxUpdatedInterval",
            "Set it to 30");
  }

  @Test
  void oneMeasurandSpoilsTheList() {
    ScriptedCharger charger = new ScriptedCharger(V2_1);
    charger.settings.putAll(
        Map.of(
            "RateUnit",
            "A,W",
            "PeriodsPerSchedule",
            "24",
            "TxUpdatedMeasurands",
            "",
            "TxUpdatedInterval",
            "5"));
    charger.takesValue = value -> !value.contains("SoC") && !value.contains("Power.Active.Export");
    charger.boots();

    assertThat(charger.station.abilities).isEqualTo(new Abilities(null, 24, null));
    assertThat(charger.settings)
        .containsEntry("TxUpdatedMeasurands", NEEDED + ",Energy.Active.Export.Register")
        .containsEntry("TxUpdatedInterval", "5");
  }

  @Test
  void registerIsForEachPhaseOrInKwhOrDips() {
    ScriptedCharger charger = new ScriptedCharger(V1_6);
    charger.calls(
        "MeterValues",
        "{'connectorId':1,'transactionId':7,'meterValue':["
            + register(
                1,
                "{'value':'1000','phase':'L1'},{'value':'2000','phase':'L2-N'},{'value':'500','phase':'L3'}")
            + ","
            + register(2, "{'value':'3.75','unit':'kWh'}")
            + ","
            + register(3, "{'value':'0'}")
            + "]}");
    assertThat(charger.station.readings)
        .extracting(Reading::registerKwh)
        .containsExactly(3.5, 3.75, 0.0);
  }

  @Test
  void readingsAreOutOfOrderShareATimeAndFollowTheStop() {
    ScriptedCharger charger = new ScriptedCharger(V1_6);
    charger.calls("StopTransaction", "{'transactionId':7,'meterStop':3000}");
    charger.calls(
        "MeterValues",
        "{'connectorId':1,'transactionId':7,'meterValue':["
            + register(20, "{'value':'2000'}")
            + ","
            + register(10, "{'value':'1000'}")
            + ","
            + register(20, "{'value':'7000','measurand':'Power.Active.Import'}")
            + "]}");

    assertThat(charger.station.told).containsExactly("stopped null 7 3.0", "read 1 7");
    assertThat(charger.station.readings)
        .containsExactly(
            new Reading(SteppedWorkers.START.plusSeconds(10), 1.0, null, null, List.of(), null),
            new Reading(SteppedWorkers.START.plusSeconds(20), 2.0, null, 7.0, List.of(), null));
  }

  @Test
  void transactionIsZeroNegativeOrAbsent() {
    ScriptedCharger charger = new ScriptedCharger(V1_6);
    for (String transaction : List.of("'transactionId':0,", "'transactionId':-1,", "")) {
      charger.calls(
          "MeterValues",
          "{"
              + transaction
              + "'connectorId':2,'meterValue':["
              + register(1, "{'value':'1'}")
              + "]}");
      charger.calls("StopTransaction", "{" + transaction + "'meterStop':1000}");
    }
    assertThat(charger.station.told)
        .containsExactly(
            "read 2 0",
            "stopped null 0 1.0",
            "read 2 -1",
            "stopped null -1 1.0",
            "read 2 null",
            "stopped null null 1.0");
  }

  @ParameterizedTest
  @EnumSource
  void reconnectsInSilence(OcppVersion version) {
    ScriptedCharger charger = new ScriptedCharger(version);
    // It has two connectors, and wants each named.
    charger.replies =
        call ->
            call.at("/3/requestedMessage").asText().equals("StatusNotification")
                    && !Set.of(1, 2)
                        .contains(
                            call.at(version == V1_6 ? "/3/connectorId" : "/3/evse/id").asInt())
                ? ScriptedCharger.status("Rejected")
                : charger.usualReply(call);
    charger.pass(2);

    assertThat(charger.station.told).containsExactly("ready");
    assertThat(charger.asked("TriggerMessage"))
        .extracting(
            payload ->
                payload.get("requestedMessage").asText()
                    + payload.at(version == V1_6 ? "/connectorId" : "/evse/id").asText())
        .containsExactly(
            "StatusNotification",
            "StatusNotification1",
            "StatusNotification2",
            "StatusNotification3",
            "BootNotification");

    charger.frames.clear();
    charger.boots().pass(300);
    assertThat(charger.asked("TriggerMessage")).isEmpty();
  }

  @Test
  void sendsNoReadingsUntilItIsTriggered() {
    ScriptedCharger charger = new ScriptedCharger(V1_6).boots();
    charger.calls("StartTransaction", "{'connectorId':2,'idTag':'van','meterStart':0}");
    for (int reading = 0; reading < 10; reading++) {
      charger.pass(30);
      charger.calls(
          "MeterValues", "{'connectorId':2,'meterValue':[" + register(1, "{'value':'1'}") + "]}");
    }
    assertThat(charger.asked("TriggerMessage")).isEmpty();

    charger.pass(45);
    assertThat(charger.asked("TriggerMessage"))
        .containsExactly(
            ScriptedCharger.json("{'requestedMessage':'MeterValues','connectorId':2}"));

    charger.calls("StatusNotification", "{'connectorId':2,'status':'Available'}");
    charger.pass(300);
    assertThat(charger.asked("TriggerMessage")).hasSize(1);
  }

  @Test
  void firstCallsFail() {
    ScriptedCharger charger = new ScriptedCharger(V1_6);
    charger.settings.putAll(
        Map.of(
            "ChargingScheduleAllowedChargingRateUnit",
            "Power",
            "MeterValuesSampledData",
            "",
            "MeterValueSampleInterval",
            "0"));
    charger.replies = call -> ScriptedCharger.fault("InternalError");
    charger.boots().pass(5);
    assertThat(charger.station.told).contains("ready");
    assertThat(charger.station.abilities).isNull();

    charger.replies = charger::usualReply;
    charger.pass(300);
    assertThat(charger.station.abilities.unit()).isEqualTo(ProfileRequest.Unit.W);
    assertThat(charger.settings).containsEntry("MeterValueSampleInterval", "30");
    assertThat(charger.station.errors).isEmpty();
  }

  @Test
  void replyTakesAMinute() {
    ScriptedCharger charger = new ScriptedCharger(V2_0_1);
    charger.settings.put("RateUnit", "A");
    charger.delay = Duration.ofSeconds(60);
    charger.boots().pass(120);
    assertThat(charger.station.abilities.unit()).isEqualTo(ProfileRequest.Unit.A);

    // The profile waits for the one call that is open, and not for the rest of the setup.
    CompletionStage<Answer> answer = charger.conversation.setProfile("{}");
    charger.pass(120);
    assertThat(answer).isCompletedWithValue(Answer.ACCEPTED);
  }

  @ParameterizedTest
  @EnumSource
  void messagesBreakTheSchema(OcppVersion version) {
    String actions =
        "BootNotification Heartbeat StatusNotification Authorize MeterValues DataTransfer"
            + " FirmwareStatusNotification SecurityEventNotification LogStatusNotification "
            + (version == V1_6
                ? "StartTransaction StopTransaction DiagnosticsStatusNotification"
                : "TransactionEvent NotifyEVChargingNeeds NotifyReport NotifyEvent"
                    + " NotifyEVChargingSchedule NotifyChargingLimit ClearedChargingLimit");
    for (String action : actions.split(" ", -1)) {
      ScriptedCharger charger = new ScriptedCharger(version);
      for (String payload :
          List.of(
              "null",
              "[]",
              "{'extra':1,'connectorId':'1','evseId':1e99,'timestamp':'today','meterValue':[null,{'sampledValue':[{'value':'NaN'},7]}],'idToken':3,'eventData':[0]}")) {
        assertThat(charger.calls(action, payload).isObject()).as(action).isTrue();
      }
      assertThat(charger.station.readings).isEmpty();
    }
  }
}
