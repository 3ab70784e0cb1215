package org.flexhedra.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.ZoneOffset;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.formats.write.SessionsCsv;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Logs with vehicles, trips and charging curves. */
class VehicleSessionsTest {
  private static final String NAMES =
      "id,vehicle,arrival,departure,max_power_kw,battery_kwh,soc,trip_kwh";
  private static final String NOON = "2026-01-15T10:00,2026-01-15T11:00,80";
  private static final String NIGHT = "2026-01-15T20:00,2026-01-16T05:00,80";
  private static final String CURVE = "0:80 80:80 100:10";

  private static SessionLog read(String... lines) {
    return read(SessionOptions.builder(), lines);
  }

  private static SessionLog read(SessionOptions.Builder options, String... lines) {
    return Fixtures.log(String.join("\n", lines), options.zone(ZoneOffset.UTC));
  }

  private static Battery battery(SessionLog log, int session) {
    return log.fleet().session(session).battery().orElseThrow();
  }

  @Test
  void laterStayTakesItsSizeAndCurveFromItsVehicleAndHasNoTripIfNoneIsStated() {
    SessionLog log =
        read(
            NAMES + ",curve,min_soc",
            "b,bus," + NIGHT + ",,,,,10",
            "a,bus," + NOON + ",100,30,40," + CURVE + ",");
    assertThat(log.reading().warnings()).isEmpty();
    assertThat(log.fleet())
        .extracting(stay -> stay.vehicle().orElseThrow(), stay -> stay.tripKwh().orElseThrow())
        .containsExactly(tuple("bus", 0.0), tuple("bus", 40.0));
    assertThat(battery(log, 0)).isEqualTo(Battery.builder(100).minSoc(10).curve(CURVE).build());
    assertThat(battery(log, 1)).isEqualTo(Battery.builder(100, 30).curve(CURVE).build());
  }

  @Test
  void vehiclePlaysNoPartWithoutTrips() {
    SessionLog log =
        read("vehicle,arrival,departure,max_power_kw,energy_kwh", "bus," + NOON + ",20");
    assertThat(log.fleet().session(0).id()).isEqualTo("bus");
    assertThat(log.fleet().session(0).vehicle()).isEmpty();
    assertThat(log.reading().warnings()).isEmpty();
  }

  @Test
  void visitorKeepsItsEnergyBesideVehiclesWithTrips() {
    SessionLog log =
        read(NAMES + ",energy_kwh", "a,bus," + NOON + ",100,30,40,", "b,guest," + NOON + ",,,,12");
    assertThat(log.reading().warnings()).isEmpty();
    assertThat(log.fleet().session(1).energyKwh()).isEqualTo(12);
    assertThat(log.fleet().session(1).tripKwh()).isEmpty();
  }

  @Test
  void optionGivesItsCurveToBatteriesThatStateNone() {
    SessionLog log =
        read(
            SessionOptions.builder().curve("0:50 100:5"),
            "id,arrival,departure,max_power_kw,energy_kwh,battery_kwh,soc,curve",
            "a," + NOON + ",20,60,50," + CURVE,
            "b," + NOON + ",20,60,50,");
    assertThat(battery(log, 0).curve()).contains(CURVE);
    assertThat(battery(log, 1).curve()).contains("0:50 100:5");
    assertThatThrownBy(() -> SessionOptions.builder().curve("fast"))
        .hasMessageContaining("--curve");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          vehicle,battery_kwh,soc,trip_kwh            | bus,100,30,40     | bus,100,50,40  | Only that of a vehicle's first stay
          vehicle,battery_kwh,soc,trip_kwh,energy_kwh | bus,100,30,40,    | bus,100,,40,9  | first on line 3. They play no part
          vehicle,battery_kwh,soc,trip_kwh            | bus,100,30,40     | bus,100,,far   | "bus" on line 3. The trips after those stays are lost
          vehicle,battery_kwh,soc,trip_kwh,energy_kwh | bus,100,30,40,    | ,100,30,40,9   | first on line 3. Those trips play no part
          battery_kwh,soc,trip_kwh,energy_kwh         | 100,30,40,9       | 100,30,40,9    | has no vehicle column
          vehicle,trip_kwh,energy_kwh                 | bus,40,9          | bus,40,9       | give battery_kwh and soc
          curve,energy_kwh                            | 0:9 100:1,9       | ,9             | Their curves play no part
          curve,energy_kwh                            | steep,9           | flat,9         | That column is left out
          """)
  void warnsOfWhatPlaysNoPart(String names, String first, String second, String warning) {
    assertThat(
            read(
                    "id,arrival,departure,max_power_kw," + names,
                    "a," + NOON + "," + first,
                    "b," + NIGHT + "," + second)
                .reading()
                .warnings())
        .singleElement()
        .asString()
        .contains(warning);
  }

  @Test
  void faultyRowIsRefusedIfItsVehicleHasNoOtherStateOfCharge() {
    assertThatThrownBy(
            () -> read(NAMES, "a,bus," + NOON + ",100,30,-4", "b,bus," + NIGHT + ",100,,40"))
        .hasMessageContainingAll("line 2", "negative", "\"bus\"");
  }

  @Test
  void writtenSessionsAreReadAsTheSame() throws IOException {
    Fleet fleet =
        read(
                NAMES + ",curve,target_soc,energy_kwh",
                "a,=bus," + NOON + ",100,30,40.125," + CURVE + ",,",
                "b,=bus," + NIGHT + ",100,,50,,90,",
                "c,," + NOON + ",60,50,,0:7.25 100:3,,12")
            .fleet();
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    SessionsCsv.whole(fleet, ZoneOffset.UTC).writeTo(written);
    SessionLog again = read(written.toString(UTF_8));
    assertThat(again.fleet()).hasSize(3).containsExactlyElementsOf(fleet);
    assertThat(again.reading().warnings()).isEmpty();
  }
}
