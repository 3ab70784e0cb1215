package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.formats.read.Fixtures.HEADER;
import static org.flexhedra.formats.read.Fixtures.STAY;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.first;
import static org.flexhedra.formats.read.Fixtures.log;
import static org.flexhedra.formats.read.Fixtures.night;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.rows;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Columns of a log that resemble those of a session. Each log states the same night, or is refused.
 */
class SessionLookalikesTest {
  private static final Session NIGHT = night("a").build();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          energy,delivered_kwh,max_power_kw                      | 14.5,3,7.4
          Energy charged so far (kWh),energy_kwh,max_power_kw    | 3,14.5,7.4
          Battery capacity (kWh),Energy (kWh),max_power_kw       | 60,14.5,7.4
          Solar energy (kWh),Total energy (kWh),max_power_kw     | 2,14.5,7.4
          Energy discharged (kWh),Energy charged (kWh),Power (kW)| 2,14.5,7.4
          Off-peak kWh,Peak kWh,kWh,max_power_kw                 | 10,4.5,14.5,7.4
          energy_kwh,Average power (kW),Max power (kW)           | 14.5,3,7.4
          energy_kwh,max_discharge_kw,max_power_kw               | 14.5,11,7.4
          energy_kwh,Site limit (kW),Charger power (kW)          | 14.5,100,7.4
          energy_kwh,Max current (A),max_power_kw                | 14.5,16,7.4
          energy_kwh,max_power_kw,battery_kwh,soc,target_soc     | 14.5,7.4,50,10,90
          """)
  void plainNameBeatsANearMiss(String names, String cells) {
    assertThat(first("id,arrival,departure," + names + "\na," + STAY + "," + cells))
        .isEqualTo(NIGHT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Battery size (kWh),max_power_kw       | 60,7.4     | Battery size
          battery_kwh,soc,max_power_kw          | 60,40,7.4  | target-soc
          Akkukapazität (kWh),max_power_kw      | 60,7.4     | Akkukapazität
          Energy (MJ),max_power_kw              | 52,7.4     | MJ
          Energy (Ah),max_power_kw              | 52,7.4     | Ah
          Energy (%),max_power_kw               | 52,7.4     | %
          Meter reading (kWh),max_power_kw      | 48210,7.4  | Meter reading
          Energy discharged (kWh),max_power_kw  | 5,7.4      | discharged
          EV kWh,Energy required (kWh),max kW   | 77,20,7.4  | EV kWh
          energy_kwh,Max power (hp)             | 14.5,10    | hp
          energy_kwh,Max power (A)              | 14.5,32    | phases
          energy_kwh,max_amps                   | 14.5,32    | phases
          """)
  void nearMissAloneIsRefused(String names, String cells, String word) {
    assertRefused(() -> log("id,arrival,departure," + names + "\na," + STAY + "," + cells), word);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          battery_kwh,soc,target_soc                         | 50,43,80         | 20
          battery_kwh,soc,target_soc                         | 50,43%,80%       | 20
          battery_kwh,soc,target_soc                         | 50,0.43,0.8      | 20
          battery_kwh,soc (%),target_soc (%)                 | 50,0.075,1       | 0.5
          battery_kwh,soc,target_soc,efficiency              | 50,43,80,100     | 18.5
          battery_kwh,soc,target_soc,max_soc                 | 50,43,95,80      | 20
          battery_kwh,soc,target_soc                         | 50,90,80         | 0
          Battery capacity (Wh),Arrival SoC,Departure SoC    | 50000,43,80      | 20
          Capacity (kWh),SoC start (%),SoC end (%)           | 50,43,80         | 20
          """)
  void batteryGivesTheEnergyAtTheCharger(String names, String cells, double kwh) {
    String text = "id,arrival,departure,max_power_kw," + names + "\na," + STAY + ",7.4," + cells;
    assertThat(log(text, options().efficiencyPercent(92.5)).fleet().session(0).minEnergyKwh())
        .isCloseTo(kwh, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          max_current_a,phases         | 16,3     | 11.04
          Current limit [A],phases     | 32,1     | 7.36
          Ladestrom (A),Phasen         | 16,2     | 7.36
          max_amps,phases,Voltage (V)  | 32,1,208 | 6.656
          max_power,phases             | 32 A,1   | 7.36
          max_amps,phases,Voltage (V)  | 16,3,208 | 5.764265088
          max_amps,phases,Voltage (V)  | 16,3,400 | 11.085125168
          """)
  void amperesBecomeKilowatts(String names, String cells, double kw) {
    assertThat(
            first("id,arrival,departure,energy_kwh," + names + "\na," + STAY + ",14.5," + cells)
                .maxPowerKw())
        .isCloseTo(kw, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Start,Charge end,Unplugged                       | 2026-01-15T20:00,2026-01-16T07:00
          Start,End,Disconnect time                        | 2026-01-15T20:00,2026-01-16T07:00
          Start,Charging finished,Session end              | 2026-01-15T20:00,2026-01-16T07:00
          Start,Ladeende,Abgesteckt                        | 2026-01-15T20:00,2026-01-16T07:00
          Start,Charging time (hh:mm),Total duration (hh:mm) | 02:00,13:00
          Start,Charge end,Connected duration (min)        | 2026-01-15T20:00,780
          Start,Charge end,Idle time (h)                   | 2026-01-15T20:00,11
          Start,Ladedauer (h),Standzeit (h)                | 2,13
          Start,Charge end,Parking time (h)                | 2026-01-16T06:30,0.5
          Start,Charging duration (h),Parking duration (h) | 12,1
          Time in,Time out                                 | 2026-01-16T07:00
          Started at,Completed at                          | 2026-01-16T07:00
          """)
  void carLeavesWhenItIsUnplugged(String names, String cells) {
    assertThat(
            first("id,energy_kwh,max_power_kw," + names + "\na,14.5,7.4,2026-01-15T18:00," + cells))
        .isEqualTo(NIGHT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          status    | COMPLETED | INVALID
          Status    | Finished  | Cancelled
          state     | ACTIVE    | RESERVATION
          Booking status | Confirmed | CANCELLED_BY_DRIVER
          deleted   | false     | true
          is_valid  | 1         | 0
          """)
  void rowsThatDoNotHoldAreLeftOut(String name, String holds, String isVoid) {
    SessionLog log =
        log(
            name
                + ","
                + HEADER
                + holds
                + ",a,"
                + STAY
                + ",14.5,7.4\n"
                + isVoid
                + ",b,"
                + STAY
                + ",9,7.4");
    assertThat(log.fleet().size()).isOne();
    assertThat(log.fleet().session(0)).isEqualTo(NIGHT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1970-01-01T00:00,1970-01-01T03:00",
        "1970-01-01T00:02,2026-01-16T07:00",
        "2000-01-01T00:00,2000-01-01T05:00",
        "0001-01-01T00:00,2026-01-16T07:00",
        "2026-01-15T18:00,9999-12-31T23:59"
      })
  void stayFromAChargerWithNoClockIsSkipped(String stay) {
    SessionLog log =
        log(HEADER + "a," + STAY + ",14.5,7.4\nb," + stay + ",5,11\nc," + STAY + ",3,11");
    assertThat(log.fleet().size()).isEqualTo(2);
    assertThat(log.skipped()).singleElement().asString().contains("line=3");
  }

  @Test
  void ocpiConnectorIsNotTakenForAnEvse() {
    Session session =
        log(
                """
                [{"id": "s", "start_date_time": "2026-01-15T18:00:00Z", "end_date_time": "2026-01-16T07:00:00Z",
                  "kwh": 9, "location_id": "L1", "evse_uid": "E7", "connector_id": "2", "status": "COMPLETED"}]
                """,
                options().maxPowerKw(11))
            .fleet()
            .session(0);
    assertThat(session.connector()).isEmpty();
    assertThat(session.station()).contains("E7");
  }

  @Test
  void renamedReorderedAndDecoyColumnsGiveThePlainFleetOrARefusal() {
    List<List<String>> names =
        List.of(
            List.of("id", "Session ID", "session_id", "Vorgangsnummer"),
            List.of("arrival", "Start time", "Plugged in", "connectionTime", "Ankunft", "Time in"),
            List.of(
                "departure", "Unplugged", "disconnectTime", "Abfahrt", "Cable removed", "Time out"),
            List.of(
                "energy_kwh",
                "Energy (kWh)",
                "kWh",
                "Energie [kWh]",
                "Total energy (kWh)",
                "energy"),
            List.of(
                "max_power_kw",
                "Max power (kW)",
                "Rated power [kW]",
                "Ladeleistung (kW)",
                "power_kw"));
    List<String> numberDecoys =
        List.of(
            "Battery capacity (kWh)",
            "battery_kwh",
            "soc",
            "Solar (kWh)",
            "Max current (A)",
            "Average power (kW)",
            "Energy cost (EUR)",
            "Meter start (Wh)",
            "Odometer (km)",
            "Discharged (kWh)",
            "Voltage (V)",
            "Charging time (min)",
            "Energy (MJ)",
            "Apparent power (kVA)",
            "Site power (kW)",
            "Off-peak energy (kWh)",
            "max_discharge_kw",
            "CO2 saved (kg)",
            "Daily energy (kWh)",
            "Price (EUR/kWh)",
            "Remaining energy (kWh)",
            "delivered_kwh");
    List<String> timeDecoys =
        List.of(
            "Charge end",
            "doneChargingTime",
            "Created at",
            "last_updated",
            "Invoice date",
            "Charging started",
            "Reservation start",
            "Fully charged at");
    List<String> plain =
        List.of(
            "a," + STAY + ",14.5,7.4",
            "b,2026-01-15T19:00,2026-01-16T05:30,30,11",
            "c,2026-01-15T17:15,2026-01-16T08:00,8,22");
    Fleet expected = log(HEADER + String.join("\n", plain)).fleet();
    Random random = new Random(13);
    int read = 0;
    for (int round = 0; round < 600; round++) {
      List<List<String>> columns = new ArrayList<>();
      for (int field = 0; field < names.size(); field++) {
        int at = field;
        columns.add(
            column(pick(random, names.get(field)), row -> plain.get(row).split(",", -1)[at]));
      }
      for (int decoy = random.nextInt(5); decoy > 0; decoy--) {
        columns.add(
            random.nextInt(3) > 0
                ? column(
                    pick(random, numberDecoys), row -> Integer.toString(2 + random.nextInt(60)))
                : column(pick(random, timeDecoys), row -> "2026-01-15T2" + row + ":10"));
      }
      Collections.shuffle(columns, random);
      String text =
          rows(
              4,
              row ->
                  columns.stream().map(cells -> cells.get(row)).collect(Collectors.joining(",")));
      Fleet fleet;
      try {
        fleet = log(text).fleet();
      } catch (InvalidInputException refusal) {
        continue;
      }
      read++;
      assertThat(IntStream.range(0, fleet.size()).mapToObj(fleet::session))
          .as(text)
          .containsExactly(expected.session(0), expected.session(1), expected.session(2));
    }
    assertThat(read).as("files that were not refused").isGreaterThan(500);
  }

  private static String pick(Random random, List<String> names) {
    return names.get(random.nextInt(names.size()));
  }

  private static List<String> column(String name, IntFunction<String> cell) {
    return List.of(name, cell.apply(0), cell.apply(1), cell.apply(2));
  }
}
