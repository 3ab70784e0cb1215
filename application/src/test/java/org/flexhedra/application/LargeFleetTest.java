package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

/** Fleets that are large enough to be scheduled from an outline. */
class LargeFleetTest {
  private static final LocalDate DATE = LocalDate.of(2026, 1, 15);
  private static final Planner PLANNER = Planner.standard();

  private static Horizon day(int steps) {
    Interval day = FleetProfile.day(DATE, ZoneOffset.UTC);
    return Horizon.of(day.start(), day.end(), Duration.ofDays(1).dividedBy(steps));
  }

  private static List<Session> sessions(int seed, Random random) {
    boolean hasRanges = random.nextInt(3) == 0;
    double minKw = random.nextInt(3) == 0 ? 0.4 : 0;
    List<Session> sessions = new ArrayList<>();
    for (Session car :
        List.of(FleetProfile.HOME, FleetProfile.PAPER, FleetProfile.WORKPLACE)
            .get(seed % 3)
            .sessions(4200, seed, DATE, ZoneOffset.UTC)) {
      double size = random.nextInt(1000) == 0 ? 50 : 1;
      sessions.add(
          car.toBuilder()
              .maxPowerKw(size * car.maxPowerKw())
              .energyKwh(size * car.energyKwh())
              .minEnergyKwh(size * car.energyKwh() * (hasRanges ? random.nextDouble() : 1))
              .minPowerKw(minKw)
              .circuit("row " + random.nextInt(20))
              .build());
    }
    if (random.nextBoolean()) {
      sessions.sort(Comparator.comparing(Session::arrival));
    }
    return sessions;
  }

  private static Series prices(Horizon horizon, Random random) {
    double grain = random.nextBoolean() ? 10 : 1e4;
    return Series.perStep(
        IntStream.range(0, horizon.steps())
            .mapToDouble(
                step ->
                    Math.rint(
                            grain
                                * (0.1
                                    + 0.15 * Math.cos(7.0 * step / horizon.steps())
                                    + 0.02 * random.nextGaussian()))
                        / grain)
            .toArray());
  }

  private static double lowestPeakKw(Fleet fleet, Horizon horizon) {
    return PLANNER
        .optimise(OptimiseRequest.builder(Aggregate.of(fleet, horizon)).flatten().build())
        .load()
        .peakKw();
  }

  @Test
  void outlineGivesTheOptimumOfTheFlowAndItsDispatch() {
    Seeds.forEach(
        18,
        seed -> {
          Random random = new Random(31L * seed);
          Fleet fleet = Fleet.of(sessions(seed, random));
          Horizon horizon = day(List.of(32, 48, 72).get(random.nextInt(3)));
          // Near the lowest peak, an outline is most likely to trust a load that is out of reach.
          double tightness = List.of(0.9999, 1.0000001, 1.001, 1.05, 1.6, 3.0).get(seed / 3 % 6);
          PlanRequest.Builder request =
              PlanRequest.builder(fleet, horizon).limit(tightness * lowestPeakKw(fleet, horizon));
          request =
              random.nextInt(4) == 0
                  ? request.flatten()
                  : request.minimiseCost(prices(horizon, random));
          Plan plan = PLANNER.plan(request.method(Method.SPLIT).build());
          Plan byFlow =
              PLANNER.plan(request.method(Method.FLOW).scheduler(Scheduler.PROPORTIONAL).build());

          assertThat(plan.status()).isEqualTo(tightness < 1 ? Status.PARTIAL : Status.OPTIMAL);
          assertThat(plan.load().powerKw()).containsExactly(byFlow.load().powerKw(), within(1e-3));
          if (tightness > 1) {
            double[] dispatchedKw =
                Arrays.stream(plan.dispatch().orElseThrow().energyKwh(plan.aggregate()))
                    .map(kwh -> kwh / horizon.stepHours())
                    .toArray();
            assertThat(dispatchedKw).containsExactly(plan.load().powerKw(), within(1e-3));
          }
        });
  }

  @Test
  void startWithoutCircuitsEndsAtTheOptimumWithThem() {
    Seeds.forEach(
        6,
        seed -> {
          Random random = new Random(31L * seed);
          Fleet fleet = Fleet.of(sessions(seed, random));
          Horizon horizon = day(32);
          double peakKw = lowestPeakKw(fleet, horizon);
          Circuits.Builder wiring = Circuits.builder();
          IntStream.range(0, 20)
              .forEach(
                  row -> wiring.add("row " + row, null, peakKw / 20 * (1.4 + random.nextDouble())));
          Plan plan =
              PLANNER.plan(
                  PlanRequest.builder(fleet, horizon)
                      .minimiseCost(prices(horizon, random))
                      .limit(1.6 * peakKw)
                      .circuits(wiring.build())
                      .build());

          assertThat(plan.status()).isIn(Status.OPTIMAL, Status.PARTIAL);
          assertThat(plan.gap()).isLessThan(1e-6);
          assertThat(plan.circuits())
              .allSatisfy(
                  circuit ->
                      assertThat(Arrays.stream(circuit.powerKw()).max().orElseThrow())
                          .isLessThanOrEqualTo(2.4 * peakKw / 20));
        });
  }

  @Test
  void carsThatAreSortedByArrivalStillStartAboutOnce() {
    List<Session> sessions = new ArrayList<>();
    FleetProfile.HOME.sessions(6000, 1, DATE, ZoneOffset.UTC).forEach(sessions::add);
    sessions.sort(Comparator.comparing(Session::arrival));
    Plan plan = PLANNER.plan(PlanRequest.builder(Fleet.of(sessions), day(48)).flatten().build());

    new PlanAudit(
            plan,
            sessions.stream()
                .map(car -> new ReferenceCar(car, day(48), StayRounding.EXACT))
                .toList())
        .isFeasible()
        .isOptimal();
    long starts =
        IntStream.range(0, sessions.size())
            .mapToLong(
                car -> {
                  List<Run> runs = plan.schedules().runs(car);
                  return IntStream.range(0, runs.size())
                      .filter(at -> at == 0 || !runs.get(at).start().equals(runs.get(at - 1).end()))
                      .count();
                })
            .sum();
    assertThat(starts).isLessThan(6600);
  }
}
