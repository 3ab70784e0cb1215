package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.application.PlannerTest.car;
import static org.flexhedra.application.PlannerTest.horizon;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexhedra.application.Simulation.Strategy;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fault;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Replays at a site whose chargers, cars and other load do not do as planned. A message takes two
 * seconds each way.
 */
class SimulatedSiteTest {
  private static final long NOON = horizon(1, 60).start().getEpochSecond();

  private static Simulation simulate(PlanRequest.Builder request, SimulationOptions.Builder site) {
    return Planner.standard().simulate(request.build(), site.build());
  }

  private static SimulationOptions.Builder every(Fault fault) {
    return SimulationOptions.builder().fault(fault, 100);
  }

  /** Four hours at rising prices, on a fuse. */
  private static PlanRequest.Builder onFuse(double kw, Session.Builder... cars) {
    return PlanRequest.builder(
            Fleet.of(Stream.of(cars).map(Session.Builder::build).toList()), horizon(4, 60))
        .minimiseCost(Series.perStep(0.1, 0.2, 0.3, 0.4))
        .limit(kw)
        .hardLimit(true);
  }

  private static Simulation.Figures rolling(Simulation run) {
    return run.total(Strategy.ROLLING);
  }

  @Test
  void carsAtRefusingChargersDrawFullPowerUntilTheyAreFull() {
    Simulation run =
        simulate(onFuse(16, car("a", 0, 4, 10, 10), car("b", 0, 4, 10, 5)), every(Fault.REFUSING));

    assertThat(run.rollingRuns("a")).containsExactly(new PowerSpan(NOON + 5, NOON + 3605, 10));
    assertThat(run.overloads())
        .containsExactly(new Overload(Optional.empty(), 1800, 2, 4, 1800, Optional.empty()));
  }

  @Test
  void eachCircuitHasItsOwnFigures() {
    Circuits wiring = Circuits.builder().add("left", null, 7).add("right", null, 12).build();
    Simulation run =
        simulate(
            onFuse(
                    30,
                    car("a", 0, 4, 10, 10).circuit("left"),
                    car("b", 0, 4, 10, 10).circuit("right"))
                .circuits(wiring),
            every(Fault.REFUSING));

    assertThat(run.overloads())
        .containsExactly(
            new Overload(Optional.empty(), 0, 0, 0, 0, Optional.empty()),
            new Overload(Optional.of("left"), 3600, 3, 3, 3600, Optional.empty()),
            new Overload(Optional.of("right"), 0, 0, 0, 0, Optional.empty()));
  }

  @Test
  void eachLineHasItsOwnFigures() {
    Simulation run =
        simulate(
            onFuse(30, car("a", 0, 4, 6.9, 6.9).rotation("L2")).limitA(20), every(Fault.REFUSING));

    assertThat(run.overloads())
        .extracting(over -> over.line().map(Overload.Line::number).orElse(0), Overload::seconds)
        .containsExactly(tuple(0, 0L), tuple(1, 0L), tuple(2, 3600L), tuple(3, 0L));
    assertThat(run.overloads().get(2).energyKwh()).isCloseTo(2.3, within(1e-6));
    assertThat(run.overloads().get(2).line().orElseThrow().mostA()).isCloseTo(10, within(1e-6));
  }

  /**
   * The load of 6 A on each line comes two seconds after a sample, and the car is lowered seven
   * seconds later.
   */
  @Test
  void jumpOfOtherLoadIsOverOnlyTheLineThatIsFull() {
    Series actual =
        DatedSeries.builder("actual")
            .add(Instant.ofEpochSecond(NOON), 0)
            .add(Instant.ofEpochSecond(NOON + 1802), 4.14)
            .add(Instant.ofEpochSecond(NOON + 5 * 3600), 4.14)
            .build();
    Simulation run =
        simulate(
            onFuse(30, car("a", 0, 4, 6.9, 6.9).rotation("L2")).limitA(20),
            SimulationOptions.builder().actualBaseLoad(actual));

    assertThat(run.overloads()).extracting(Overload::seconds).containsExactly(0L, 0L, 7L, 0L);
    assertThat(run.overloads().get(2).line().orElseThrow().mostA()).isCloseTo(6, within(1e-6));
    assertThat(rolling(run).energyKwh()).isCloseTo(6.9, within(0.05));
  }

  @ParameterizedTest
  @CsvSource({"0,7,4", "3,7,1", "4,0,0"})
  void jumpOfOtherLoadIsOverTheLimitUntilTheCarIsLoweredOrFitsTheHeadroom(
      double headroomKw, long seconds, double mostKw) {
    // The load jumps two seconds after a sample. Three pass until the next, and two for each
    // message.
    Series actual =
        DatedSeries.builder("actual")
            .add(Instant.ofEpochSecond(NOON), 0)
            .add(Instant.ofEpochSecond(NOON + 1802), 4)
            .add(Instant.ofEpochSecond(NOON + 5 * 3600), 4)
            .build();
    Simulation run =
        simulate(
            onFuse(10, car("a", 0, 4, 10, 10)),
            SimulationOptions.builder().actualBaseLoad(actual).headroomKw(headroomKw));

    Overload over = run.overloads().get(0);
    assertThat(over.seconds()).isEqualTo(seconds);
    assertThat(over.mostKw()).isCloseTo(mostKw, within(1e-6));
    assertThat(over.energyKwh()).isCloseTo(seconds * mostKw / 3600, within(1e-6));
    assertThat(rolling(run).energyKwh()).isCloseTo(10, within(0.05));
  }

  @ParameterizedTest
  @EnumSource(names = {"SLOW", "CAPPED"})
  void slowCarIsGivenTheTimeThatItNeeds(Fault fault) {
    Simulation run = simulate(onFuse(16, car("a", 0, 4, 10, 18)), every(fault));

    assertThat(run.load(Strategy.UNCONTROLLED).powerKw())
        .containsExactly(new double[] {6, 6, 6, 0}, within(1e-9));
    assertThat(run.load(Strategy.ROLLING).powerKw())
        .containsExactly(new double[] {6, 6, 6, 0}, within(0.2));
    assertThat(rolling(run).unservedKwh()).isLessThan(0.05);
  }

  @Test
  void carThatIsFirstSeenSlowAtALowLimitIsNotStarved() {
    Simulation run =
        simulate(
            onFuse(10, car("a", 0, 4, 10, 15)).limit(Series.perStep(0.7, 10, 10, 10)),
            every(Fault.SLOW));

    assertThat(run.load(Strategy.ROLLING).powerKw())
        .containsExactly(new double[] {0.42, 6, 6, 2.58}, within(0.1));
  }

  @ParameterizedTest
  @CsvSource({"true,6", "false,10"})
  void onlyAFuseBooksTheWholeLimitOfASlowCar(boolean hardLimit, double siteKw) {
    Simulation run =
        simulate(
            onFuse(10, car("a", 0, 4, 10, 15), car("b", 0, 4, 10, 15)).hardLimit(hardLimit),
            every(Fault.SLOW));

    assertThat(run.load(Strategy.ROLLING).powerKw()[1]).isCloseTo(siteKw, within(0.3));
  }

  @Test
  void onceASiteHasSeenASlowCarTheNextStartsInTime() {
    // At its stated power, the second car could wait for the last and cheapest hour.
    Simulation run =
        simulate(
            onFuse(10, car("first", 0, 1, 10, 5), car("second", 1, 4, 10, 10))
                .minimiseCost(Series.perStep(0.4, 0.3, 0.2, 0.1))
                .hardLimit(false),
            every(Fault.SLOW));

    assertThat(run.load(Strategy.ROLLING).powerKw())
        .containsExactly(new double[] {5, 0, 4, 6}, within(0.15));
  }

  @Test
  void generationThatIsNotFirmStillRelievesTheFuse() {
    Simulation run =
        simulate(
            onFuse(7, car("a", 0, 4, 10, 10))
                .generation(Series.constant(2))
                .firmGenerationPercent(0),
            every(Fault.REFUSING));

    assertThat(run.overloads())
        .containsExactly(new Overload(Optional.empty(), 3600, 1, 1, 3600, Optional.empty()));
  }

  @Test
  void carThatIsFullEarlyLacksNothingAndLeavesItsRoomToTheNext() {
    Simulation run =
        simulate(onFuse(10, car("a", 0, 2, 10, 20), car("b", 0, 2, 10, 16)), every(Fault.FULL));

    assertThat(rolling(run).energyKwh()).isCloseTo(18, within(1e-6));
    assertThat(rolling(run).unservedKwh()).isZero();
    assertThat(run.warnings()).anyMatch(text -> text.contains("cannot take 18 kWh"));
  }

  @Test
  void carAndBatteryStillDischargeWhenProfilesAreLate() {
    Session van =
        Session.builder("van")
            .arrival(Instant.ofEpochSecond(NOON))
            .departure(Instant.ofEpochSecond(NOON + 7200))
            .maxPowerKw(10)
            .battery(
                Battery.builder(50, 50)
                    .targetSoc(50)
                    .minSoc(40)
                    .maxDischargeKw(10)
                    .efficiencyPercent(100)
                    .build())
            .build();
    StationaryBattery store =
        StationaryBattery.of("store", Battery.builder(10, 50).efficiencyPercent(100).build(), 4);
    Simulation run =
        simulate(
            PlanRequest.builder(Fleet.of(van), horizon(2, 60))
                .batteries(List.of(store))
                .minimiseCost(Series.perStep(0.4, 0.1))
                .limit(20)
                .hardLimit(true),
            every(Fault.LATE).confirm(true));

    assertThat(run.load(Strategy.ROLLING).powerKw())
        .containsExactly(new double[] {-9, 9}, within(0.3));
    assertThat(rolling(run).unservedKwh()).isLessThan(0.15);
    assertThat(run.overloads().get(0).seconds()).isZero();
  }

  @Test
  void carThatStatesNothingStopsWhenItIsFull() {
    Simulation run =
        simulate(
            onFuse(20, car("small", 0, 4, 10, 3), car("large", 0, 4, 10, 25))
                .departures(Departures.UNKNOWN),
            SimulationOptions.builder().defaultStay(Duration.ofHours(1)).defaultEnergyKwh(10));

    assertThat(run.load(Strategy.ROLLING).powerKw())
        .containsExactly(new double[] {13, 10, 5, 0}, within(0.05));
    assertThat(rolling(run).unservedKwh()).isZero();
  }

  @Test
  void unknownStayIsGuessedFromTheHistoryAndNotFromTheLog() {
    Fleet history =
        Fleet.of(
            IntStream.range(0, 10)
                .mapToObj(
                    day -> car("past " + day, -24 * (day + 1), -24 * (day + 1) + 2, 10, 8).build())
                .toList());
    Simulation run =
        simulate(
            onFuse(20, car("a", 0, 4, 10, 6))
                .minimiseCost(Series.perStep(0.3, 0.2, 0.1, 0.1))
                .departures(Departures.UNKNOWN)
                .history(history),
            SimulationOptions.builder().defaultStay(Duration.ofHours(1)));

    assertThat(run.load(Strategy.ROLLING).powerKw())
        .containsExactly(new double[] {0, 6, 0, 0}, within(0.6));
    assertThat(run.load(Strategy.PERFECT_FORESIGHT).powerKw()).startsWith(0, 0);
  }

  private static PlanRequest.Builder busyFuse(Random random) {
    return onFuse(
        16,
        IntStream.range(0, 8)
            .mapToObj(
                car -> {
                  double arrival = random.nextInt(150) / 60.0;
                  return car(
                      "car " + car,
                      arrival,
                      arrival + 0.5 + random.nextInt(60) / 60.0,
                      10,
                      2 + random.nextInt(10));
                })
            .toArray(Session.Builder[]::new));
  }

  @Test
  void confirmationsKeepTheFuseWhereOfflineChargersWouldBreakIt() {
    long[] trustingSeconds = {0};
    Seeds.forEach(
        12,
        seed -> {
          SimulationOptions.Builder site =
              SimulationOptions.builder()
                  .seed(seed)
                  .fault(Fault.OFFLINE, 80)
                  .fault(Fault.SLOW, 30)
                  .fault(Fault.FULL, 30);
          trustingSeconds[0] +=
              simulate(busyFuse(new Random(seed)), site).overloads().get(0).seconds();
          assertThat(
                  simulate(busyFuse(new Random(seed)), site.confirm(true))
                      .overloads()
                      .get(0)
                      .seconds())
              .isZero();
        });
    assertThat(trustingSeconds[0]).isPositive();
  }

  @Test
  void seedDecidesTheFaults() {
    LongFunction<Simulation.Figures> figures =
        seed ->
            rolling(
                simulate(
                    busyFuse(new Random(1)),
                    SimulationOptions.builder()
                        .seed(seed)
                        .fault(Fault.SLOW, 50)
                        .fault(Fault.LOST, 20)
                        .fault(Fault.LATE, 20)));

    assertThat(figures.apply(1)).isEqualTo(figures.apply(1)).isNotEqualTo(figures.apply(2));
  }

  @Test
  void withAnyFaultsCarsKeepToTheirStaysAndOverloadsAreThoseOfEachSecond() {
    Seeds.forEach(
        20,
        seed -> {
          RandomCase sample = new RandomCase(seed, 10, 6, false);
          Random random = sample.random;
          double limitKw = 2 * sample.meanKw();
          double[] otherKw = random.doubles(sample.horizon.steps(), 0, 1.1 * limitKw).toArray();
          SimulationOptions.Builder site =
              SimulationOptions.builder()
                  .seed(seed)
                  .confirm(random.nextBoolean())
                  .headroomKw(random.nextInt(2))
                  .actualBaseLoad(Series.perStep(otherKw));
          Stream.of(Fault.values()).forEach(fault -> site.fault(fault, 20 * random.nextInt(3)));
          Simulation run =
              simulate(
                  sample
                      .request(sample.goal().limit(limitKw).build())
                      .hardLimit(random.nextBoolean())
                      .departures(random.nextInt(3) == 0 ? Departures.UNKNOWN : Departures.ACTUAL),
                  site);

          long start = sample.horizon.startSecondOf(0);
          double[] overKw = new double[sample.horizon.steps() * sample.horizon.stepSeconds()];
          Arrays.setAll(overKw, second -> otherKw[second / sample.horizon.stepSeconds()] - limitKw);
          for (Session car : sample.sessions) {
            List<PowerSpan> runs = run.rollingRuns(car.id());
            assertThat(PowerSpan.kwhOf(runs)).isLessThan(car.energyKwh() + 1e-6);
            for (PowerSpan own : runs) {
              assertThat(own.kw()).isBetween(0.0, car.maxPowerKw());
              assertThat(own.start())
                  .isBetween(
                      car.arrival().getEpochSecond(),
                      car.departure().getEpochSecond() - own.seconds());
              LongStream.range(own.start(), own.end())
                  .forEach(second -> overKw[(int) (second - start)] += own.kw());
            }
          }
          double[] over = Arrays.stream(overKw).filter(kw -> kw > 1e-3).toArray();
          assertThat(run.overloads().get(0).seconds()).isEqualTo(over.length);
          assertThat(run.overloads().get(0).energyKwh())
              .isCloseTo(Arrays.stream(over).sum() / 3600, within(1e-6));
        });
  }
}
