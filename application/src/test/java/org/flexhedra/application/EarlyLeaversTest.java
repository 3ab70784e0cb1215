package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.application.PlannerTest.car;
import static org.flexhedra.application.PlannerTest.horizon;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.application.Simulation.Strategy;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EarlyLeaversTest {
  private static final Instant NOON = RandomCase.START;

  private static Plan plan(PlanRequest.Builder request) {
    return Planner.standard().plan(request.build());
  }

  private static double[] rolling(PlanRequest.Builder request) {
    return Planner.standard().simulate(request.build()).load(Strategy.ROLLING).powerKw();
  }

  private static Instant at(double hour) {
    return NOON.plusSeconds(Math.round(hour * 3600));
  }

  /** Drivers of a week before, who said ten hours and stayed these shares of that. */
  static Fleet history(double... shares) {
    return Fleet.of(
        IntStream.range(0, 20 * shares.length)
            .mapToObj(
                index ->
                    car("past-" + index, -400, -400 + 10 * shares[index % shares.length], 10, 5)
                        .statedDeparture(at(-390))
                        .build())
            .toList());
  }

  @Test
  void energyMovesEarlyOnlyWhereWaitingSavesLessThanItRisks() {
    // A quarter are gone by the middle of the second hour, so waiting risks a quarter of the
    // shortfall price.
    DoubleFunction<Plan> at =
        price ->
            plan(
                PlanRequest.builder(Fleet.of(car("a", 0, 2, 10, 10).build()), horizon(2, 60))
                    .minimiseCost(Series.perStep(0.3, 0.1))
                    .history(history(0.5, 1.1, 1.2, 1.3))
                    .shortfallPrice(price));
    Plan waits = at.apply(0.7);
    assertThat(waits.load().powerKw()).containsExactly(new double[] {0, 10}, within(1e-7));
    assertThat(waits.objectiveValue()).isCloseTo(1 + 0.7 * 2.5, within(1e-7));
    assertThat(waits.load().cost().orElseThrow()).isCloseTo(1, within(1e-7));
    Plan hurries = at.apply(0.9);
    assertThat(hurries.load().powerKw()).containsExactly(new double[] {10, 0}, within(1e-7));
    assertThat(hurries.hedging())
        .contains(new Hedging(80, 20, 0.9, 0, OptionalDouble.of(2.5), OptionalDouble.of(1)));
  }

  @Test
  void driverWhoIsStillThereHasOutlivedSomeRisk() {
    // Of those still there at half time, one in three goes by three quarters.
    Plan plan =
        plan(
            PlanRequest.builder(Fleet.of(car("a", -2, 2, 10, 10).build()), horizon(2, 60))
                .minimiseCost(Series.perStep(9, 0.1))
                .history(history(0.2, 0.75, 1.2, 1.3))
                .shortfallPrice(1));
    assertThat(plan.hedging().orElseThrow().expectedMissingKwh()).isCloseTo(10 / 3.0, within(1e-7));
  }

  @Test
  void hedgedPlanAgreesWithDirect() {
    Backends.named("clarabel");
    int[] moved = {0};
    Seeds.forEach(
        200,
        seed -> {
          RandomDepot depot = new RandomDepot(seed, 10, 10, 3, 0);
          RandomCase sample = depot.sample;
          if (seed % 2 == 0) {
            sample.sessions.replaceAll(
                car ->
                    car.toBuilder()
                        .battery(Battery.builder(1, 0).build())
                        .energyKwh(car.energyKwh())
                        .minEnergyKwh(car.minEnergyKwh())
                        .build());
            depot.batteries.clear();
          }
          Goal goal =
              depot
                  .site
                  .wired(
                      Goal.builder()
                          .minimiseCost(sample.series(() -> 0.1 + sample.random.nextInt(4) / 10.0)))
                  .limit(sample.limit())
                  .demandCharge(seed % 5 == 0 ? 0.2 : 0)
                  .build();
          PlanRequest.Builder request =
              depot
                  .request(goal)
                  .history(
                      history(
                          DoubleStream.generate(() -> 0.1 + 1.3 * sample.random.nextDouble())
                              .limit(6)
                              .toArray()));
          Plan plan = plan(request);
          depot.audit(plan, false);
          if (plan.status() != Status.PARTIAL && !ReferenceDevice.wasHeldToBand(plan)) {
            assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
            assertThat(plan.objectiveValue())
                .isCloseTo(
                    plan(request.method(Method.DIRECT).solver("clarabel")).objectiveValue(),
                    within(2e-6 * Math.max(1, Math.abs(plan.objectiveValue()))));
            Hedging hedging = plan.hedging().orElseThrow();
            assertThat(hedging.expectedMissingKwh())
                .isLessThanOrEqualTo(hedging.unhedgedMissingKwh().orElseThrow() + 1e-5);
            moved[0] +=
                plan.load().cost().orElseThrow() > hedging.unhedgedCost().orElseThrow() + 1e-3
                    ? 1
                    : 0;
          }
          if (seed % 10 < 2) {
            depot.audit(plan(request.method(Method.AUTO).hardLimit(true)), true);
          }
        });
    assertThat(moved[0]).isGreaterThan(30);
  }

  @Test
  void historyThatSaysTooLittleIsRefusedWithItsCount() {
    PlanRequest.Builder request =
        PlanRequest.builder(
                Fleet.of(car("a", 0, 2, 10, 10).statedDeparture(at(3)).build()), horizon(2, 60))
            .minimiseCost(Series.constant(0.1));
    assertThatThrownBy(() -> plan(request.shortfallPrice(1))).hasMessageContaining("--history");
    assertThatThrownBy(() -> plan(request.history(history(1))))
        .hasMessageContainingAll("0 stated departures among its 20", "stated_departure");
    assertThatThrownBy(() -> plan(request.history(Fleet.of(history(0.5).session(0)))))
        .hasMessageContainingAll("1 stated", "at least 20");
    Fleet later = history(0.5).with(past -> past.toBuilder().departure(at(1)).build());
    assertThatThrownBy(() -> rolling(request.history(later).departures(Departures.STATED)))
        .hasMessageContaining("before the replay starts");
  }

  @Test
  void marginHoldsWhereItFits() {
    PlanRequest.Builder request =
        PlanRequest.builder(
                Fleet.of(car("roomy", 0, 4, 10, 10).build(), car("tight", 0, 4, 10, 35).build()),
                horizon(4, 60))
            .minimiseCost(Series.perStep(0.4, 0.3, 0.2, 0.1))
            .margin(Duration.ofHours(2));
    Plan plan = plan(request);
    assertThat(plan.schedules().runs(0)).containsExactly(new Run(at(1), at(2), 10));
    assertThat(plan.schedules().runs(1)).containsExactly(new Run(at(0), at(3.5), 10));
    assertThat(plan.schedules().session(0).departure()).isEqualTo(at(4));
    Plan limited = plan(request.limit(12));
    assertThat(limited.status()).isEqualTo(Status.OPTIMAL);
    assertThat(limited.warnings()).anyMatch(warning -> warning.contains("--margin does not fit"));
  }

  /**
   * The plan with no discharging competes under a hard limit, and must not do so with another
   * margin. Here any margin would cost energy, as the limit is full for all 1.75 hours.
   */
  @Test
  void overloadedFuseGivesUpTheMarginWhereACarCanDischarge() {
    Fleet fleet =
        Fleet.of(
            car("both ways", 0.75, 1.75, 10, 10)
                .minPowerKw(4.14)
                .battery(Battery.builder(50, 30).maxDischargeKw(7).build())
                .build(),
            car("one way", 0.75, 2.5, 10, 9).minPowerKw(4.14).build());
    Plan plan =
        plan(
            PlanRequest.builder(fleet, horizon(4, 60))
                .minimiseCost(Series.perStep(0.1, 0.2, 0.3, 0.2))
                .limit(6)
                .hardLimit(true)
                .margin(Duration.ofHours(1)));
    assertThat(plan.load().energyKwh()).isCloseTo(6 * 1.75, within(0.01));
    assertThat(plan.warnings()).anyMatch(warning -> warning.contains("the plan has none"));
  }

  @Test
  void roomIsKeptForLastWeeksCarsButNeverAtTheCostOfThoseThatAreHere() {
    BiFunction<Integer, Integer, Plan> with =
        (ownKwh, weeks) ->
            plan(
                PlanRequest.builder(Fleet.of(car("a", 0, 2, 10, ownKwh).build()), horizon(2, 60))
                    .minimiseCost(Series.perStep(0.3, 0.1))
                    .limit(10)
                    .shortfallPrice(0)
                    .expectArrivals(true)
                    .history(
                        Fleet.of(car("then", 1 - 168 * weeks, 2 - 168 * weeks, 10, 6).build())));
    for (int weeks : new int[] {1, 9}) {
      Plan plan = with.apply(10, weeks);
      assertThat(plan.load().powerKw()).containsExactly(new double[] {6, 4}, within(1e-9));
      assertThat(plan.objectiveValue()).isCloseTo(2.2, within(1e-9));
      assertThat(plan.schedules().size()).isEqualTo(1);
    }
    Plan crowded = with.apply(19, 1);
    assertThat(crowded.status()).isEqualTo(Status.OPTIMAL);
    assertThat(crowded.load().energyKwh()).isCloseTo(19, within(1e-9));
  }

  @Test
  void replayOnStatedDeparturesLosesTheEarlyAndHurriesTheLate() {
    Fleet fleet =
        Fleet.of(
            car("early", 0, 1.5, 10, 10).statedDeparture(at(2)).build(),
            car("late", 2, 6, 10, 25).statedDeparture(at(3)).build());
    Simulation run =
        Planner.standard()
            .simulate(
                PlanRequest.builder(fleet, horizon(6, 60))
                    .minimiseCost(Series.perStep(0.3, 0.2, 0.5, 0.4, 0.3, 0.1))
                    .departures(Departures.STATED)
                    .build());
    assertThat(run.load(Strategy.ROLLING).powerKw())
        .containsExactly(new double[] {0, 5, 10, 10, 5, 0}, within(1e-7));
    Simulation.Figures figures = run.total(Strategy.ROLLING);
    assertThat(figures.unservedShare()).isCloseTo(5 / 35.0, within(1e-9));
    assertThat(figures.shortDriverShare()).isEqualTo(0.5);
    assertThat(figures.costPerKwh().orElseThrow()).isCloseTo(11.5 / 30, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void rollingPlansChargeEarlyAndAtOnceWhereThatCostsNothing(boolean hardLimit) {
    Function<Series, double[]> at =
        prices ->
            rolling(
                PlanRequest.builder(Fleet.of(car("a", 0.5, 4, 10, 18).build()), horizon(4, 60))
                    .minimiseCost(prices)
                    .limit(20)
                    .hardLimit(hardLimit));
    assertThat(at.apply(Series.constant(0.2)))
        .containsExactly(new double[] {5, 10, 3, 0}, within(1e-6));
    assertThat(at.apply(Series.perStep(0.2, 0.2, 0.1, 0.1)))
        .containsExactly(new double[] {0, 0, 10, 8}, within(1e-6));
  }

  /** Ten days of commuters, many of whom are wrong about when they leave. */
  private static List<Session> commuters(Random random) {
    return IntStream.range(0, 90)
        .mapToObj(
            index -> {
              double arrival = 24 * (index / 9) + 6 * random.nextDouble();
              double stated = 3 + 8 * random.nextDouble();
              Session.Builder car =
                  car(
                          "c" + index,
                          arrival,
                          arrival + stated * (0.3 + random.nextDouble()),
                          7,
                          4 + 14 * random.nextDouble())
                      .statedDeparture(at(arrival + stated));
              return (index % 11 == 0
                      ? car.battery(Battery.builder(60, 40).maxDischargeKw(5).build())
                      : car)
                  .build();
            })
        .toList();
  }

  @Test
  void changingAllAfterAMomentChangesNothingBeforeIt() {
    int[] changed = {0};
    Seeds.forEach(
        12,
        seed -> {
          Random random = new Random(seed);
          List<Session> log = commuters(random);
          Series prices =
              Series.perStep(
                  IntStream.range(0, 264)
                      .mapToDouble(step -> 0.1 + step % 24 / 3 % 3 / 10.0)
                      .toArray());
          Function<List<Session>, double[]> replay =
              sessions ->
                  rolling(
                      PlanRequest.builder(Fleet.of(sessions), horizon(264, 60))
                          .minimiseCost(prices)
                          .limit(22)
                          .hardLimit(seed == 5)
                          .departures(Departures.STATED)
                          .shortfallPrice(seed % 3)
                          .expectArrivals(seed % 4 > 0)
                          .margin(Duration.ofMinutes(seed % 2 * 40L)));
          int cut = 24 * (7 + seed % 3) + 2 + random.nextInt(5);
          List<Session> other =
              log.stream()
                  .filter(car -> car.arrival().isBefore(at(cut)) || random.nextBoolean())
                  .map(
                      car ->
                          !car.arrival().isBefore(at(cut))
                              ? car.toBuilder()
                                  .arrival(car.arrival().plusSeconds(900))
                                  .statedDeparture(car.departure())
                                  .departure(car.departure().plusSeconds(4000))
                                  .energyKwh(30)
                                  .build()
                              : car.departure().isAfter(at(cut))
                                  ? car.toBuilder()
                                      .departure(at(cut + 0.01 + 9 * random.nextDouble()))
                                      .build()
                                  : car)
                  .toList();
          double[] before = replay.apply(log);
          double[] after = replay.apply(other);
          assertThat(Arrays.copyOf(after, cut)).containsExactly(Arrays.copyOf(before, cut));
          assertThat(Arrays.stream(before).max().orElseThrow()).isLessThanOrEqualTo(22 + 1e-6);
          changed[0] += Arrays.equals(after, before) ? 0 : 1;
        });
    assertThat(changed[0]).isGreaterThanOrEqualTo(12);
  }

  @Test
  void higherShortfallPriceMissesLessAndCostsMore() {
    List<TradeOff> points =
        Planner.standard()
            .simulate(
                PlanRequest.builder(Fleet.of(commuters(new Random(1))), horizon(264, 60))
                    .minimiseCost(
                        Series.perStep(
                            IntStream.range(0, 264)
                                .mapToDouble(step -> 0.4 - step % 24 / 50.0)
                                .toArray()))
                    .departures(Departures.STATED)
                    .shortfallPrice(0.4)
                    .build())
            .tradeOffs();
    assertThat(points)
        .extracting(TradeOff::shortfallPrice)
        .containsExactly(0.0, 0.1, 0.2, 0.4, 0.8, 1.6);
    assertThat(points.get(5).figures().unservedKwh())
        .isLessThan(points.get(0).figures().unservedKwh() / 2);
    assertThat(points.get(5).figures().costPerKwh().orElseThrow())
        .isGreaterThan(points.get(0).figures().costPerKwh().orElseThrow());
  }

  @Test
  void rampIsKeptBeforeAMarginOrRoomForOthers() {
    PlanRequest.Builder request =
        PlanRequest.builder(Fleet.of(car("a", 0, 4, 10, 20).build()), horizon(4, 60))
            .minimiseCost(Series.constant(0.1))
            .ramp(1);
    assertThat(plan(request.margin(Duration.ofHours(2))).warnings())
        .anyMatch(warning -> warning.contains("--margin does not fit"));
    request
        .margin(Duration.ZERO)
        .shortfallPrice(0)
        .expectArrivals(true)
        .history(Fleet.of(car("then", -167, -166, 50, 50).build()));
    assertThat(plan(request).warnings()).anyMatch(warning -> warning.contains("No room is kept"));
  }

  @Test
  void limitHoldsWhenTheCarThatWasToFeedAnotherLeaves() {
    Fleet fleet =
        Fleet.of(
            car("feeds", 0, 0.5, 10, 0)
                .statedDeparture(at(3))
                .battery(Battery.builder(50, 80).maxDischargeKw(10).build())
                .build(),
            car("takes", 0, 1, 20, 20).build());
    assertThat(
            rolling(
                PlanRequest.builder(fleet, horizon(3, 60))
                    .minimiseCost(Series.constant(0.1))
                    .limit(10)
                    .departures(Departures.STATED))[0])
        .isCloseTo(10, within(1e-6));
  }
}
