package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import org.assertj.core.util.DoubleComparator;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlannerTest {
  private static final Instant NOON = RandomCase.START;
  private static final LocalDate DAY = LocalDate.of(2026, 1, 15);

  static Horizon horizon(int steps, int minutes) {
    Duration step = Duration.ofMinutes(minutes);
    return Horizon.of(NOON, NOON.plus(step.multipliedBy(steps)), step);
  }

  static Session.Builder car(String id, double fromHour, double toHour, double kw, double kwh) {
    return Session.builder(id)
        .arrival(NOON.plusSeconds(Math.round(fromHour * 3600)))
        .departure(NOON.plusSeconds(Math.round(toHour * 3600)))
        .maxPowerKw(kw)
        .energyKwh(kwh);
  }

  static Fleet homeFleet(int carsPerDay, int days) {
    List<Session> sessions = new ArrayList<>();
    for (int day = 0; day < days; day++) {
      for (Session s :
          FleetProfile.HOME.sessions(carsPerDay, day, DAY.plusDays(day), ZoneOffset.UTC)) {
        sessions.add(
            Session.builder(day + s.id())
                .arrival(s.arrival())
                .departure(s.departure())
                .maxPowerKw(s.maxPowerKw())
                .energyKwh(s.energyKwh())
                .build());
      }
    }
    return Fleet.of(sessions);
  }

  private static Plan plan(PlanRequest.Builder request) {
    return Planner.standard().plan(request.build());
  }

  @Test
  void carArrivingMidStepUsesOnlyTheRestOfThatStep() {
    Plan plan =
        plan(
            PlanRequest.builder(Fleet.of(car("a", 0.75, 3, 8, 4).build()), horizon(3, 60))
                .minimiseCost(Series.perStep(0.1, 0.3, 0.2))
                .limit(5));

    assertThat(plan.schedules().runs(0))
        .usingComparatorForType(new DoubleComparator(1e-12), Double.class)
        .usingRecursiveFieldByFieldElementComparator()
        .containsExactly(
            new Run(NOON.plusSeconds(2700), NOON.plusSeconds(3600), 8),
            new Run(NOON.plusSeconds(7200), NOON.plusSeconds(10_800), 2));
    assertThat(plan.load().cost().orElseThrow()).isCloseTo(0.6, within(1e-12));
    assertThat(plan.baseline().cost().orElseThrow()).isCloseTo(0.8, within(1e-12));
    assertThat(plan.momentaryPeakKw()).isEqualTo(8);
    assertThat(plan.warnings())
        .singleElement()
        .asString()
        .contains("limit of 5 kW", "reaches 8 kW");
  }

  @Test
  void carLeavingAfterTheHorizonNeedsOnlyWhatItCannotTakeLater() {
    Fleet fleet = Fleet.of(car("late", 0, 3, 4, 7).build(), car("gone", -2, 0, 4, 7).build());

    Plan plan = plan(PlanRequest.builder(fleet, horizon(2, 60)).strict(true));

    assertThat(plan.load().energyKwh()).isCloseTo(3, within(1e-12));
    assertThat(plan.warnings()).singleElement().asString().contains("4 kWh", "--end");
    assertThat(plan.sessions().outside()).isEqualTo(1);
    assertThat(plan.schedules().indexOf("gone")).isEmpty();
    assertThat(plan.schedules().indexOf("late")).hasValue(0);
  }

  @Test
  void fleetDrawsNothingWhereTheBaseLoadIsAboveTheLimit() {
    Plan plan =
        plan(
            PlanRequest.builder(Fleet.of(car("a", 0, 2, 8, 4).build()), horizon(2, 60))
                .minimiseCost(Series.perStep(0.1, 0.3))
                .baseLoad(Series.perStep(12, 0))
                .limit(10));

    assertThat(plan.load().powerKw()).containsExactly(new double[] {0, 4}, within(1e-9));
    assertThat(plan.warnings())
        .singleElement()
        .asString()
        .contains("2026-01-15 12:00 to 13:00 UTC");
  }

  @Test
  void splitTakesAWeekOfQuarterHoursAndMatchesFlow() {
    PlanRequest.Builder request = PlanRequest.builder(homeFleet(40, 7), horizon(672, 15));

    Plan split = plan(request.method(Method.SPLIT));

    assertThat(split.gap()).isLessThan(1e-9);
    assertThat(split.load().powerKw())
        .containsExactly(plan(request.method(Method.FLOW)).load().powerKw(), within(1e-6));
  }

  @Test
  void autoTakesFlowForAYearOfQuarterHoursWhereSplitIsRefused() {
    PlanRequest.Builder request =
        PlanRequest.builder(homeFleet(10, 365), horizon(35_040, 15))
            .minimiseCost(Series.perStep(new Random(1).doubles(35_040).toArray()))
            .limit(60);

    Plan plan = plan(request);

    assertThat(plan.method()).isEqualTo(Method.FLOW);
    assertThat(plan.gap()).isLessThan(1e-9);
    assertThatThrownBy(() -> plan(request.method(Method.SPLIT)))
        .hasMessageContainingAll("2,016", "35,040", "--method flow");
  }

  @Test
  void autoTakesSplitWhenCarsFarOutnumberWindows() {
    assertThat(plan(PlanRequest.builder(homeFleet(20_000, 1), horizon(24, 60))).method())
        .isEqualTo(Method.SPLIT);
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLIT", "FLOW"})
  void planIsTheSameOnAnyNumberOfThreads(Method method) throws Exception {
    PlanRequest.Builder request =
        PlanRequest.builder(homeFleet(20_000, 1), horizon(96, 15)).method(method);
    ForkJoinPool one = new ForkJoinPool(1);
    ForkJoinPool five = new ForkJoinPool(5);
    Plan first = one.submit(() -> plan(request)).get();
    Plan second = five.submit(() -> plan(request)).get();
    one.shutdown();
    five.shutdown();

    assertThat(second.load().powerKw()).isEqualTo(first.load().powerKw());
    for (int car = 0; car < 20_000; car++) {
      assertThat(second.schedules().runs(car)).isEqualTo(first.schedules().runs(car));
    }
  }

  @Test
  void interruptedThreadStopsPlanning() {
    PlanRequest.Builder request = PlanRequest.builder(homeFleet(50, 1), horizon(48, 30));
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> plan(request)).isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void limitThatIsFinerThanTheStepIsWarnedOf() {
    Series limit =
        DatedSeries.builder("limit")
            .add(NOON, NOON.plusSeconds(1800), 10)
            .add(NOON.plusSeconds(1800), NOON.plusSeconds(3600), 0)
            .build();
    Plan plan =
        plan(
            PlanRequest.builder(Fleet.of(car("a", 0, 1, 8, 4).build()), horizon(1, 60))
                .limit(limit));
    assertThat(plan.warnings()).singleElement().asString().contains("--step 30m");
  }

  @Test
  void energyValueLeavesTheObjectiveOfFixedEnergiesAlone() {
    Plan plan =
        plan(
            PlanRequest.builder(homeFleet(50, 1), horizon(48, 30))
                .minimiseCost(Series.constant(0.2))
                .energyValue(1e12));
    assertThat(plan.objectiveValue()).isEqualTo(plan.load().cost().orElseThrow());
  }

  @Test
  void signalJustOffAFaceOfTheFleetsSetIsProvedOptimal() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      Fleet fleet = Fleet.of(FleetProfile.PAPER.sessions(40, seed, DAY, ZoneOffset.UTC));
      PlanRequest.Builder request =
          PlanRequest.builder(fleet, horizon(48, 30)).scheduler(Scheduler.PROPORTIONAL);
      double[] signalKw = plan(request).load().powerKw();
      Arrays.setAll(signalKw, step -> signalKw[step] * (1 + 1e-4 * random.nextGaussian()));

      Plan plan = plan(request.track(Series.perStep(signalKw)).method(Method.SPLIT));

      assertThat(plan.status()).as("seed " + seed).isEqualTo(Status.OPTIMAL);
    }
  }
}
