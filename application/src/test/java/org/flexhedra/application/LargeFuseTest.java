package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fleets that are large enough for the queue, with each load added up second by second. */
class LargeFuseTest {
  private static final int CARS = 4200;
  private static final Horizon DAY = PlannerTest.horizon(48, 30);
  private static final long START = DAY.start().getEpochSecond();
  private static final int SECONDS = 24 * 3600;

  private static Fleet cars(FleetProfile profile, double minKw) {
    return Fleet.of(profile.sessions(CARS, 5, LocalDate.of(2026, 1, 15), ZoneOffset.UTC))
        .with(car -> car.toBuilder().minPowerKw(Math.min(minKw, car.maxPowerKw())).build());
  }

  private static PlanRequest.Builder request(Fleet fleet, double kwPerCar) {
    Random random = new Random(2);
    return PlanRequest.builder(fleet, DAY)
        .limit(kwPerCar * CARS)
        .hardLimit(true)
        .minimiseCost(
            Series.perStep(
                IntStream.range(0, 48)
                    .mapToDouble(
                        step ->
                            0.25
                                + 0.08 * Math.cos((step - 14) * Math.PI / 24)
                                + 0.01 * random.nextGaussian())
                    .toArray()));
  }

  private static Plan plan(PlanRequest.Builder request) {
    return Planner.standard().plan(request.build());
  }

  /** Checks each car's runs and the limit, and returns what each car lacks. */
  private static double[] audit(Plan plan, IntToDoubleFunction roomKw) {
    double[] kw = new double[SECONDS + 1];
    List<ReferenceCar> cars =
        ReferenceCar.allOf(
            IntStream.range(0, plan.schedules().size())
                .mapToObj(plan.schedules()::session)
                .toList(),
            DAY,
            StayRounding.EXACT);
    double[] missingKwh = new double[cars.size()];
    for (int car = 0; car < missingKwh.length; car++) {
      List<Run> runs = plan.schedules().runs(car);
      ReferenceDevice device = new ReferenceDevice(cars.get(car), DAY, StayRounding.EXACT);
      missingKwh[car] = Math.max(0, device.audit(runs) - device.secondKwh() - 1e-6);
      for (Run run : runs) {
        kw[(int) (run.start().getEpochSecond() - START)] += run.powerKw();
        kw[(int) (run.end().getEpochSecond() - START)] -= run.powerKw();
      }
    }
    Arrays.parallelPrefix(kw, Double::sum);
    assertThat(
            IntStream.range(0, SECONDS)
                .filter(
                    second ->
                        Math.abs(kw[second])
                            > roomKw.applyAsDouble(second) + PowerSpan.ROUNDING_KW * CARS)
                .limit(3))
        .isEmpty();
    return missingKwh;
  }

  private static long count(Plan plan, BiPredicate<Run, Run> runAfterRun) {
    return IntStream.range(0, plan.schedules().size())
        .mapToObj(plan.schedules()::runs)
        .mapToLong(
            runs ->
                IntStream.range(0, runs.size())
                    .filter(at -> runAfterRun.test(runs.get(at), at == 0 ? null : runs.get(at - 1)))
                    .count())
        .sum();
  }

  private static double startsPerCar(Plan plan) {
    return (double)
            count(plan, (run, before) -> before == null || before.end().isBefore(run.start()))
        / CARS;
  }

  @ParameterizedTest
  @ValueSource(strings = {"prices", "no least power", "ramp", "flatten", "discharging"})
  void everyCarIsServedNearTheOptimumWithFewStarts(String kind) {
    PlanRequest.Builder request =
        request(
            cars(
                kind.equals("discharging") ? FleetProfile.V2G : FleetProfile.HOME,
                kind.equals("no least power") ? 0 : 4.14),
            kind.equals("flatten") ? 0.75 : 1.125);
    switch (kind) {
      case "ramp" -> request.ramp(0.4 * CARS);
      case "flatten" -> request.flatten();
      default -> {}
    }
    Plan plan = plan(request);
    assertThat(audit(plan, second -> (kind.equals("flatten") ? 0.75 : 1.125) * CARS))
        .containsOnly(0);

    assertThat(plan.objectiveValue())
        .isLessThan(plan(request.hardLimit(false)).objectiveValue() * 1.002);
    assertThat(startsPerCar(plan)).isLessThan(kind.equals("discharging") ? 4 : 1.5);
    assertThat(
            count(plan, (run, before) -> Duration.between(run.start(), run.end()).toSeconds() < 60))
        .isLessThan(CARS / 20);
  }

  @Test
  void limitThatDropsWithinStepsHoldsAtEverySecond() {
    Random random = new Random(4);
    double[] limitKw =
        DoubleStream.generate(() -> CARS * (0.9 + 0.5 * random.nextDouble()))
            .limit(SECONDS / 720)
            .toArray();
    DatedSeries.Builder limit = DatedSeries.builder("limit");
    IntStream.range(0, limitKw.length)
        .forEach(
            row ->
                limit.add(
                    DAY.start().plusSeconds(720L * row),
                    DAY.start().plusSeconds(720L * (row + 1)),
                    limitKw[row]));
    Plan plan = plan(request(cars(FleetProfile.HOME, 4.14), 1).limit(limit.build()));

    assertThat(audit(plan, second -> limitKw[second / 720])).containsOnly(0);
    assertThat(plan.gap()).isLessThan(1e-3);
  }

  @Test
  void underOverloadTheLowestPriorityGivesWayAndLittleIsWasted() {
    Fleet fleet =
        cars(FleetProfile.HOME, 4.14)
            .with(car -> car.toBuilder().priority(Math.floorMod(car.id().hashCode(), 3)).build());
    PlanRequest.Builder request = request(fleet, 0.55);
    Plan plan = plan(request);
    double[] missingKwh = audit(plan, second -> 0.55 * CARS);

    assertThat(
            IntStream.range(0, missingKwh.length)
                .filter(car -> plan.schedules().session(car).priority() > 0)
                .mapToDouble(car -> missingKwh[car])
                .sum())
        .isLessThan(0.5);
    assertThat(plan.load().energyKwh())
        .isGreaterThan(0.998 * plan(request.hardLimit(false)).load().energyKwh());
  }

  @Test
  void hedgeOfALargeFleetKeepsItsOptimumWhenItIsScheduled() {
    Fleet history = EarlyLeaversTest.history(0.4, 0.6, 0.7, 0.9, 1.1, 1.2);
    PlanRequest.Builder request =
        request(cars(FleetProfile.HOME, 0), 1.125)
            .hardLimit(false)
            .history(history)
            .minimiseCost(
                Series.perStep(
                    IntStream.range(0, 48)
                        .mapToDouble(step -> step >= 20 && step < 36 ? 0.12 : 0.25)
                        .toArray()));
    Plan plan = plan(request);
    Plan unscheduled = plan(request.scheduler(Scheduler.PROPORTIONAL));
    assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
    assertThat(plan.objectiveValue()).isCloseTo(unscheduled.objectiveValue(), within(1e-5));
    assertThat(startsPerCar(plan)).isLessThan(0.9 * startsPerCar(unscheduled));
  }
}
