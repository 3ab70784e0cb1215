package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flexhedra.application.PlannerTest.car;
import static org.flexhedra.application.PlannerTest.horizon;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Results that are right as they were asked for, and that would mislead without a warning. */
class WarningsTest {
  private static final String SHARED = "are both on connector";
  private static final String UNEVEN = "fewer than three phases";
  private static final String ONE_CHARGE = "demand charge is counted only once";

  private static PlanRequest.Builder request(Session.Builder... cars) {
    return PlanRequest.builder(
        Fleet.of(Stream.of(cars).map(Session.Builder::build).toList()), horizon(8, 60));
  }

  private static List<String> about(String words, List<String> warnings) {
    return warnings.stream().filter(warning -> warning.contains(words)).toList();
  }

  private static Plan plan(PlanRequest.Builder request) {
    return Planner.standard().plan(request.build());
  }

  private static List<String> replayed(PlanRequest.Builder request) {
    return Planner.standard().simulate(request.build()).warnings();
  }

  @Test
  void longStayClashesWithEachCarThatComesDuringIt() {
    PlanRequest.Builder request =
        request(
            car("late", 4, 5, 11, 1).station("post").connector(2),
            car("long", 0, 6, 11, 1).station("post").connector(2),
            car("early", 1, 2, 11, 1).station("post").connector(2),
            car("next", 6, 8, 11, 1).station("post").connector(2),
            car("beside", 0, 8, 11, 1).station("post").connector(1),
            car("anywhere", 0, 8, 11, 1).station("post"),
            car("elsewhere", 0, 8, 11, 1).station("wall").connector(2));
    for (List<String> warnings : List.of(plan(request).warnings(), replayed(request))) {
      assertThat(about(SHARED, warnings))
          .satisfiesExactly(
              first ->
                  assertThat(first).contains("\"long\" and \"early\"", "connector 2", "\"post\""),
              second -> assertThat(second).contains("\"long\" and \"late\""));
    }
  }

  @Test
  void withNoStationOnlyTheCircuitTellsChargersApart() {
    Session.Builder first = car("a", 0, 4, 11, 1).connector(1).circuit("row");
    Session.Builder second = car("b", 0, 4, 11, 1).connector(1);
    assertThat(about(SHARED, plan(request(first, second.circuit("row"))).warnings()))
        .singleElement()
        .asString()
        .contains("name their stations");
    assertThat(about(SHARED, plan(request(first, second.circuit("yard"))).warnings())).isEmpty();
  }

  @Test
  void everyCarThatArrivesAtAnOccupiedConnectorIsCounted() {
    Seeds.forEach(
        60,
        seed -> {
          Random random = new Random(seed);
          List<Session> cars = new ArrayList<>();
          int clashes = 0;
          for (int index = 0; index < 16; index++) {
            int from = index / 3;
            Session next =
                car("car" + index, from, from + 1 + random.nextInt(3), 11, 1)
                    .station("post" + random.nextInt(1 + seed % 4))
                    .connector(1 + random.nextInt(2))
                    .build();
            if (cars.stream()
                .anyMatch(
                    other ->
                        other.station().equals(next.station())
                            && other.connector().equals(next.connector())
                            && other.departure().isAfter(next.arrival()))) {
              clashes++;
            }
            cars.add(next);
          }
          List<String> warnings =
              plan(PlanRequest.builder(Fleet.of(cars), horizon(8, 60))).warnings();
          assertThat(about(SHARED, warnings)).hasSize(Math.min(5, clashes));
          assertThat(about("In all, " + clashes + " cars", warnings)).hasSize(clashes > 5 ? 1 : 0);
        });
  }

  /** The limit is 63 A on each of three lines, which is 14.49 kW a line. */
  @ParameterizedTest
  @CsvSource({
    "4, 7.36, 1, true, true",
    "4, 7.36, 2, true, true",
    "3, 7.36, 2, true, false",
    "1, 7.36, 1, true, false",
    "9, 7.36, 3, true, false",
    "9, 11, , true, false",
    "9, 7.36, 1, false, false"
  })
  void carsThatCanOverloadOneLineUnderAHardLimitAreWarnedOf(
      int cars, double kw, Integer phases, boolean hardLimit, boolean warns) {
    PlanRequest.Builder request =
        request(
                IntStream.range(0, cars)
                    .mapToObj(index -> car("car" + index, 0, 8, kw, 10))
                    .map(car -> phases == null ? car : car.phases(phases))
                    .toArray(Session.Builder[]::new))
            .limit(43.47)
            .hardLimit(hardLimit);
    Plan plan = plan(request);
    for (List<String> warnings :
        List.of(
            plan.warnings(),
            replayed(request),
            Profiles.of(ProfileRequest.builder(plan).build()).warnings())) {
      assertThat(about(UNEVEN, warnings))
          .hasSize(warns ? 1 : 0)
          .allMatch(text -> text.contains("\"car0\"") && text.contains("on the connection holds"));
    }
  }

  @Test
  void profilesWarnByThePhasesThatTheyAssume() {
    Plan plan = plan(request(car("a", 0, 8, 7.36, 10)).limit(11).hardLimit(true));
    assertThat(about(UNEVEN, Profiles.of(ProfileRequest.builder(plan).build()).warnings()))
        .singleElement()
        .asString()
        .contains("states no phases");
    assertThat(
            about(UNEVEN, Profiles.of(ProfileRequest.builder(plan).phases(3).build()).warnings()))
        .isEmpty();
  }

  @Test
  void onlyTheLimitsAboveASinglePhaseCarAreNamed() {
    Circuits wiring =
        Circuits.builder()
            .add("garage", null, 11)
            .add("post", "garage", Double.POSITIVE_INFINITY)
            .add("yard", null, 11)
            .build();
    Plan plan =
        plan(
            request(
                    car("van", 0, 8, 22, 10).phases(3).circuit("yard"),
                    car("small", 0, 8, 7.36, 10).phases(1).circuit("post"))
                .circuits(wiring)
                .hardLimit(true));
    assertThat(about(UNEVEN, plan.warnings()))
        .singleElement()
        .asString()
        .contains("\"small\"", "limit on the circuit \"garage\" holds");
  }

  @Test
  void singlePhaseCarThatDischargesCanOverloadALineToo() {
    Session.Builder car =
        car("a", 0, 8, 7.36, 10)
            .phases(1)
            .battery(Battery.builder(60, 50).maxDischargeKw(7).build());
    assertThat(about(UNEVEN, plan(request(car).limit(100).hardLimit(true)).warnings())).isEmpty();
    assertThat(
            about(UNEVEN, plan(request(car).limit(100).exportLimit(11).hardLimit(true)).warnings()))
        .hasSize(1);
  }

  @Test
  void aggregateSaysThatItDropsTheLimitsOfCircuits() {
    Aggregator aggregator = Aggregator.on(horizon(8, 60), StayRounding.EXACT);
    aggregator.accept(car("a", 0, 4, 11, 10).build());
    aggregator.accept(car("outside", 20, 24, 11, 10).circuit("row").build());
    assertThat(aggregator.warnings()).isEmpty();
    aggregator.accept(car("b", 0, 4, 11, 10).circuit("row").build());
    assertThat(aggregator.warnings())
        .singleElement()
        .asString()
        .contains("holds no circuits", "--circuits");
  }

  /** The horizon starts at noon on 15 January, so 33 steps end with January in UTC. */
  @ParameterizedTest
  @CsvSource({
    "33, UTC, 5, , false",
    "33, Asia/Tokyo, 5, 2 months from 2026-01 to 2026-02, false",
    "34, UTC, 5, 2 months from 2026-01 to 2026-02, false",
    "100, UTC, 5, 3 months from 2026-01 to 2026-03, true",
    "100, UTC, 0, , false"
  })
  void oneDemandChargeOverSeveralMonthsIsWarnedOf(
      int halfDays, String zone, double charge, String months, boolean inAPlanToo) {
    Horizon horizon = horizon(halfDays, 720).shownIn(ZoneId.of(zone));
    PlanRequest.Builder request =
        PlanRequest.builder(Fleet.of(car("a", 0, 24, 11, 10).build()), horizon)
            .demandCharge(charge);
    assertThat(about(ONE_CHARGE, replayed(request)))
        .hasSize(months == null ? 0 : 1)
        .allMatch(warning -> warning.contains(months));
    assertThat(about(ONE_CHARGE, plan(request).warnings())).hasSize(inAPlanToo ? 1 : 0);
  }

  @Test
  void limitThatWouldDoSaysThatItAssumesForesight() {
    Session.Builder car = car("a", 0, 2, 11, 20).circuit("row");
    assertThat(about("--limit 10 would serve", plan(request(car).limit(5)).warnings()))
        .singleElement()
        .asString()
        .contains("assumes foresight");
    Plan onACircuit = plan(request(car).circuits(Circuits.builder().add("row", null, 5).build()));
    assertThat(onACircuit.congestion().orElseThrow().describe())
        .contains("10 kW there would do", "assumes foresight");
    assertThatThrownBy(() -> plan(request(car).limit(5).ramp(20)))
        .hasMessageContainingAll("--limit 10 would serve", "assumes foresight");
  }
}
