package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.JsonSchema;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.ScheduledCar;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.formats.internal.live.CarsJson;
import org.flexhedra.formats.internal.live.PolicyOptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A live fleet's payloads, checked here as this module has the validator of schemas. */
class LivePayloadSchemasTest {
  private static final Instant NOON = Instant.parse("2026-01-15T12:00:00Z");

  @ParameterizedTest
  @CsvSource({
    "1.6,ocpp16_SetChargingProfile.json",
    "2.0.1,ocpp201_SetChargingProfileRequest.json",
    "2.1,ocpp21_SetChargingProfileRequest.json"
  })
  void payloadsFitTheOpenChargeAlliancesSchemas(String version, String file) {
    JsonSchema schema = OcppTest.schemaOrSkip(file);
    Map<String, Object> options = Map.of("zone", "UTC", "limit", 20, "hard_limit", true);
    CarsJson json =
        new CarsJson(
            new PolicyOptions(OptionValues.of(options, PolicyOptions.OPTIONS), NOON).policy);
    long now = NOON.getEpochSecond();
    Schedule schedule =
        new Schedule(
            now,
            now + 7200,
            0,
            List.of(new PowerSpan(now, now + 3600, 11)),
            Schedule.LEAD_SECONDS,
            "",
            0);
    Session.Builder van =
        Session.builder("van")
            .arrival(NOON)
            .departure(NOON.plusSeconds(7200))
            .energyKwh(11)
            .maxPowerKw(11);
    for (Session session : List.of(van.build(), van.transaction("7").build(), van.dc().build())) {
      String car =
          json.car(
              new ScheduledCar(session, schedule, 5),
              ChargerState.USUAL,
              Instant.EPOCH,
              Optional.of(version));
      assertThat(schema.validate(Cli.json(car).get("payload"))).as(car).isEmpty();
    }
  }
}
