package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.application.PlannerTest.car;
import static org.flexhedra.application.PlannerTest.horizon;
import static org.flexhedra.application.Simulation.Strategy.PERFECT_FORESIGHT;
import static org.flexhedra.application.Simulation.Strategy.ROLLING;
import static org.flexhedra.application.Simulation.Strategy.UNCONTROLLED;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fault;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

/** Replays that follow a position, and hold sold reserve. */
class RollingMarketTest {
  private static final LocalDate DAY = LocalDate.of(2026, 1, 15);

  private static Simulation simulate(PlanRequest.Builder request) {
    return Planner.standard().simulate(request.build());
  }

  private static List<Double> shortKw(Simulation run, Simulation.Strategy strategy) {
    return run.reserveBlocks(strategy).stream()
        .map(block -> Math.round(100 * block.shortKw()) / 100.0)
        .toList();
  }

  @Test
  void energyIsKeptBackForLaterBlocksThoughItIsCheapNow() {
    Simulation run =
        simulate(
            PlanRequest.builder(Fleet.of(car("van", 0, 4, 10, 12).build()), horizon(4, 60))
                .prices(Series.perStep(0.1, 0.5, 0.5, 0.5))
                .reserve(Series.perStep(0, 5, 4, 0)));
    assertThat(run.load(ROLLING).powerKw())
        .containsExactly(new double[] {3, 5, 4, 0}, within(1e-5));
    assertThat(shortKw(run, ROLLING)).containsExactly(0.0, 0.0);
    assertThat(shortKw(run, PERFECT_FORESIGHT)).containsExactly(0.0, 0.0);
    assertThat(shortKw(run, UNCONTROLLED)).containsExactly(3.0, 4.0);
  }

  @Test
  void carWithNoTimeForACallHoldsNothing() {
    Simulation run =
        simulate(
            PlanRequest.builder(
                    Fleet.of(
                        car("hurried", 0, 2, 10, 16).build(), car("calm", 0, 2, 10, 2).build()),
                    horizon(2, 60))
                .reserve(Series.perStep(5, 0)));
    assertThat(run.load(ROLLING).powerKw()).containsExactly(new double[] {12, 6}, within(1e-5));
    assertThat(shortKw(run, ROLLING)).containsExactly(3.0);
    assertThat(run.total(ROLLING).unservedKwh()).isZero();
  }

  @Test
  void carThatLeavesEarlierThanItSaidDoesNotCount() {
    Session early = car("early", 0, 2, 10, 10).statedDeparture(horizon(4, 60).end()).build();
    PlanRequest.Builder request =
        PlanRequest.builder(Fleet.of(early), horizon(4, 60))
            .prices(Series.perStep(0.5, 0.5, 0.1, 0.5))
            .reserve(Series.perStep(5, 0, 0, 0));
    assertThat(shortKw(simulate(request), ROLLING)).containsExactly(0.0);
    Simulation told = simulate(request.departures(Departures.STATED));
    assertThat(told.load(ROLLING).powerKw()[0]).isCloseTo(5, within(1e-5));
    assertThat(shortKw(told, ROLLING)).containsExactly(5.0);
  }

  @Test
  void blockIsHeldOnlyAsFarAsTheLimitLeavesRoomToCatchUp() {
    // A call of an hour in the first must be made up in the second, where 2 kW are free.
    Simulation run =
        simulate(
            PlanRequest.builder(Fleet.of(car("van", 0, 2, 10, 5).build()), horizon(2, 60))
                .limit(Series.perStep(10, 2))
                .reserve(Series.perStep(5, 0))
                .reserveDuration(Duration.ofHours(1)));
    assertThat(run.load(ROLLING).powerKw()).containsExactly(new double[] {5, 0}, within(1e-5));
    assertThat(shortKw(run, ROLLING)).containsExactly(3.0);
  }

  @Test
  void cheapStepsAreNotFilledSoFarThatNoCallCouldBeCaughtUpOn() {
    Simulation run =
        simulate(
            PlanRequest.builder(Fleet.of(car("van", 0, 3, 20, 22).build()), horizon(3, 60))
                .prices(Series.perStep(0.5, 0.1, 0.1))
                .limit(10)
                .reserve(Series.perStep(2, 0, 0)));
    assertThat(run.load(ROLLING).powerKw()[0]).isCloseTo(6, within(1e-5));
    assertThat(shortKw(run, ROLLING)).containsExactly(0.0);
    assertThat(shortKw(run, PERFECT_FORESIGHT)).containsExactly(2.0);
  }

  @Test
  void arrivalsWithinAStepNeitherLoseNorWasteWhatWasDrawnInIt() {
    List<Session> cars = new ArrayList<>(List.of(car("van", 0, 4, 10, 9).build()));
    IntStream.rangeClosed(1, 14)
        .forEach(
            index ->
                cars.add(
                    car("hurried " + index, 0, 4, 10, 1)
                        .arrival(horizon(1, 60).start().plusSeconds(700L * index))
                        .departure(horizon(1, 60).start().plusSeconds(700L * index + 400))
                        .build()));
    Simulation run =
        simulate(
            PlanRequest.builder(Fleet.of(cars), horizon(4, 60))
                .reserve(Series.perStep(3, 3, 3, 0)));
    assertThat(shortKw(run, ROLLING)).containsExactly(0.0, 0.0, 0.0);
  }

  @Test
  void imbalanceIsWhatTheCarsCouldNotFollow() {
    Simulation run =
        simulate(
            PlanRequest.builder(Fleet.of(car("van", 0, 3, 10, 12).build()), horizon(3, 60))
                .prices(Series.constant(0.2))
                .position(Series.perStep(0, 14, 1))
                .buyPrice(Series.constant(0.5))
                .sellPrice(Series.constant(0.1)));
    assertThat(run.imbalance(ROLLING).orElseThrow().energyKwh()).isCloseTo(4 + 1, within(1e-5));
    assertThat(run.imbalance(ROLLING).orElseThrow().cost()).isCloseTo(0.5 - 4 * 0.1, within(1e-5));
    assertThat(run.total(ROLLING).cost().orElseThrow()).isCloseTo(15 * 0.2 + 0.1, within(1e-5));
    assertThat(run.imbalance(UNCONTROLLED).orElseThrow().energyKwh())
        .isCloseTo(10 + 12 + 1, within(1e-5));
  }

  @Test
  void priceForReserveIsRefused() {
    assertThatThrownBy(
            () ->
                simulate(
                    PlanRequest.builder(Fleet.of(car("van", 0, 3, 10, 12).build()), horizon(3, 60))
                        .reservePrice(Series.constant(0.1))))
        .hasMessageContaining("--reserve-price chooses")
        .hasMessageContaining("give it as --reserve");
  }

  private static List<Session> homes(int count, int daysAgo) {
    List<Session> cars = new ArrayList<>();
    FleetProfile.HOME
        .sessions(count, daysAgo, DAY.minusDays(daysAgo), ZoneOffset.UTC)
        .forEach(
            car ->
                cars.add(
                    Session.builder(daysAgo + " " + car.id())
                        .arrival(car.arrival())
                        .departure(car.departure())
                        .energyKwh(car.energyKwh())
                        .maxPowerKw(car.maxPowerKw())
                        .build()));
    return cars;
  }

  @Test
  void withAHistoryALargeFleetFollowsAPositionThatItCanMeet() {
    Interval day = FleetProfile.day(DAY, ZoneOffset.UTC);
    Horizon hours = Horizon.of(day.start(), day.end(), Duration.ofHours(1));
    Fleet fleet = Fleet.of(homes(2000, 0));
    Load flat = Planner.standard().plan(PlanRequest.builder(fleet, hours).flatten().build()).load();
    Simulation run =
        simulate(
            PlanRequest.builder(fleet, hours)
                .position(Series.perStep(flat.powerKw()))
                .buyPrice(Series.constant(0.5))
                .sellPrice(Series.constant(0.1))
                .history(
                    Fleet.of(
                        IntStream.rangeClosed(1, 4)
                            .boxed()
                            .flatMap(ago -> homes(2000, ago).stream())
                            .toList())));
    assertThat(run.imbalance(ROLLING).orElseThrow().energyKwh())
        .isLessThan(0.02 * flat.energyKwh());
    assertThat(run.total(ROLLING).unservedKwh()).isZero();
  }

  @Test
  void noDriverGoesShortAndBlocksAreJudgedByTheCarsThatWereDoneInTime() {
    int[] heldAndNot = new int[2];
    Seeds.forEach(
        60,
        seed -> {
          RandomCase sample = new RandomCase(seed, 20, 15, false);
          sample.rounding = StayRounding.EXACT;
          sample.sessions.removeIf(
              car ->
                  car.departure().isAfter(sample.horizon.end())
                      || car.arrival().isBefore(sample.horizon.start()));
          double[] soldKw =
              sample
                  .random
                  .doubles(sample.horizon.steps(), -0.3, 0.6)
                  .map(share -> Math.max(0, share) * sample.meanKw())
                  .toArray();
          long callSeconds = 600L * (1 + sample.random.nextInt(6));
          PlanRequest.Builder request =
              PlanRequest.builder(sample.fleet(), sample.horizon)
                  .prices(sample.series(sample.random::nextDouble))
                  .reserve(Series.perStep(soldKw))
                  .reserveBlock(sample.horizon.step())
                  .reserveDuration(Duration.ofSeconds(callSeconds));
          if (seed % 2 == 0) {
            request
                .position(Series.constant(sample.meanKw()))
                .buyPrice(Series.constant(1))
                .sellPrice(Series.constant(0));
          }
          if (seed % 3 > 0) {
            request.history(Fleet.of(homes(10, 7)));
          }
          Simulation run = simulate(request);
          assertThat(run.total(ROLLING).unservedKwh()).isLessThan(1e-4);
          for (ReserveBlock block : run.reserveBlocks(ROLLING)) {
            double pausedKwh =
                sample.sessions.stream()
                    .mapToDouble(
                        car -> {
                          List<PowerSpan> runs = run.rollingRuns(car.id());
                          double inTimeKwh =
                              PowerSpan.kwhOf(
                                  PowerSpan.between(
                                      runs, 0, car.departure().getEpochSecond() - callSeconds));
                          return inTimeKwh < car.minEnergyKwh() - 0.05
                              ? 0
                              : PowerSpan.kwhOf(
                                  PowerSpan.between(
                                      runs,
                                      block.start().getEpochSecond(),
                                      block.end().getEpochSecond()));
                        })
                    .sum();
            assertThat(block.shortKw())
                .isCloseTo(
                    Math.max(0, block.soldKw() - pausedKwh / sample.horizon.stepHours()),
                    within(2e-3));
            heldAndNot[block.isHeld() ? 0 : 1]++;
          }
        });
    assertThat(IntStream.of(heldAndNot).min().orElseThrow()).isGreaterThan(30);
  }

  @Test
  void positionAndReserveGoWithEveryOtherOptionOfAReplay() {
    Seeds.forEach(
        40,
        seed -> {
          RandomCase sample = new RandomCase(seed, 12, 8, false);
          Random random = sample.random;
          double meanKw = sample.meanKw();
          if (random.nextInt(4) == 0) {
            sample.sessions.add(
                Session.builder("two-way")
                    .arrival(sample.horizon.start())
                    .departure(sample.horizon.end())
                    .maxPowerKw(7)
                    .energyKwh(1)
                    .battery(Battery.builder(60, 50).maxDischargeKw(7).build())
                    .build());
          }
          PlanRequest.Builder request =
              sample
                  .request(Goal.builder().prices(sample.series(random::nextDouble)).build())
                  .reserve(sample.series(() -> meanKw * Math.max(0, random.nextDouble() - 0.4)))
                  .position(sample.series(() -> 2 * meanKw * random.nextDouble()))
                  .buyPrice(Series.constant(1))
                  .sellPrice(Series.constant(0))
                  .demandCharge(random.nextInt(4) == 0 ? 0.3 : 0)
                  .margin(Duration.ofMinutes(random.nextInt(4) == 0 ? 45 : 0))
                  .history(Fleet.of(homes(30, 7)));
          double limitKw = random.nextBoolean() ? meanKw * (1 + 2 * random.nextDouble()) : 0;
          if (limitKw > 0) {
            request.limit(limitKw).hardLimit(random.nextBoolean());
          }
          boolean hasFaults = random.nextInt(5) == 0;
          Simulation run =
              Planner.standard()
                  .simulate(
                      request.build(),
                      hasFaults
                          ? SimulationOptions.builder().fault(Fault.SLOW, 30).build()
                          : SimulationOptions.builder().build());

          assertThat(run.warnings())
              .noneMatch(warning -> warning.contains("No plan could be made"));
          assertThat(run.strategies())
              .hasSize(3)
              .allSatisfy(
                  strategy -> {
                    double[] loadKw = run.load(strategy).powerKw();
                    double[] heldKw = run.heldKw(strategy);
                    IntStream.range(0, run.canDischarge() ? 0 : loadKw.length)
                        .forEach(
                            step ->
                                assertThat(heldKw[step]).isLessThan(loadKw[step] + 0.01 * meanKw));
                  });
          if (limitKw > 0 && !hasFaults && !run.canDischarge()) {
            assertThat(run.total(ROLLING).peakKw()).isLessThan(limitKw + 0.01);
          } else if (limitKw == 0 && !hasFaults) {
            assertThat(run.total(ROLLING).unservedKwh()).isLessThan(1e-3);
          }
        });
  }
}
