package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.AggregateBuilder;
import org.flexhedra.domain.flexibility.CarFlexibility;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

class ToolkitPropertyTest {
  private static final Planner PLANNER = Planner.standard();

  private static List<List<Session>> shares(RandomCase sample) {
    int count = 1 + sample.random.nextInt(4);
    List<List<Session>> shares =
        Stream.<List<Session>>generate(ArrayList::new).limit(count).toList();
    sample.sessions.forEach(session -> shares.get(sample.random.nextInt(count)).add(session));
    return shares;
  }

  private static Aggregate merged(RandomCase sample, List<List<Session>> shares) {
    Merger merger = new Merger();
    for (List<Session> share : shares) {
      Aggregator aggregator = Aggregator.on(sample.horizon, sample.rounding);
      share.forEach(aggregator);
      merger.add("share", aggregator.aggregate());
    }
    return merger.aggregate();
  }

  private static void assertSameSet(Aggregate found, Aggregate expected, double slackKwh) {
    assertThat(found.cars()).isEqualTo(expected.cars());
    for (int bits = 0; bits < 1 << expected.steps(); bits++) {
      int set = bits;
      IntPredicate steps = t -> (set >> t & 1) == 1;
      assertThat(found.mostKwh(steps)).isCloseTo(expected.mostKwh(steps), within(slackKwh));
      assertThat(found.leastKwh(steps)).isCloseTo(expected.leastKwh(steps), within(slackKwh));
    }
  }

  @Test
  void mergedSharesAreTheWhole() {
    Seeds.forEach(
        150,
        seed -> {
          RandomCase sample = new RandomCase(seed, 6, 15);
          assertSameSet(
              merged(sample, shares(sample)),
              Aggregate.of(sample.fleet(), sample.horizon, sample.rounding),
              1e-12 * sample.meanKw());
        });
  }

  @Test
  void withdrawingSomeCarsLeavesTheOthers() {
    Seeds.forEach(
        150,
        seed -> {
          RandomCase sample = new RandomCase(seed, 6, 15);
          AggregateBuilder live =
              Aggregate.of(sample.fleet(), sample.horizon, sample.rounding).toBuilder();
          List<Session> leaving = shares(sample).get(0);
          leaving.forEach(live::withdraw);
          Fleet staying =
              Fleet.of(
                  sample.sessions.stream().filter(session -> !leaving.contains(session)).toList());
          Aggregate expected = Aggregate.of(staying, sample.horizon, sample.rounding);
          assertSameSet(live.build(), expected, 1e-11 * sample.meanKw());
          assertThat(
                  PLANNER
                      .disaggregate(
                          DisaggregateRequest.builder(
                                  staying,
                                  PLANNER
                                      .optimise(OptimiseRequest.builder(live.build()).build())
                                      .dispatch())
                              .build())
                      .isOneOfTheLogs())
              .isTrue();
          assertThat(PLANNER.optimise(OptimiseRequest.builder(live.build()).build()).status())
              .isEqualTo(Status.OPTIMAL);
        });
  }

  @Test
  void strangerCannotBeWithdrawn() {
    AggregateBuilder live =
        Aggregate.builder(PlannerTest.horizon(4, 60), StayRounding.EXACT)
            .add(PlannerTest.car("a", 0, 2, 7, 5).build());
    assertThatThrownBy(() -> live.withdraw(PlannerTest.car("b", 1, 4, 7, 5).build()))
        .hasMessageContaining("b is not in");
    assertThatThrownBy(() -> live.withdraw(PlannerTest.car("c", 0, 2, 7, 3).build()))
        .hasMessageContaining("c is not in");
    assertThat(live.build().mostKwhPerStep()).containsExactly(5, 5, 0, 0);
    assertThat(live.build().cars()).isEqualTo(1);
  }

  @Test
  void sharesSchedulesAddUpToTheWholesOptimum() {
    Seeds.forEach(
        300,
        seed -> {
          RandomCase sample = new RandomCase(seed, 16, 25, false);
          boolean lifted = seed % 10 == 0 && sample.horizon.steps() < 7;
          Goal goal =
              (lifted ? sample.onWholeStepsWithFixedEnergy() : sample)
                  .goal()
                  .demandCharge(seed % 2 * 0.4)
                  .build();
          List<List<Session>> shares = shares(sample);
          Optimised optimum =
              PLANNER.optimise(
                  OptimiseRequest.builder(merged(sample, shares))
                      .goal(goal)
                      .method(lifted ? Method.LIFTED : Method.AUTO)
                      .build());
          double whole = PLANNER.plan(sample.request(goal).build()).objectiveValue();
          assertThat(optimum.objectiveValue())
              .isCloseTo(whole, within(1e-7 * Math.max(1, Math.abs(whole))));
          double[] sumKw = new double[sample.horizon.steps()];
          for (List<Session> sessions : shares) {
            Share share =
                PLANNER.disaggregate(
                    DisaggregateRequest.builder(Fleet.of(sessions), optimum.dispatch()).build());
            assertThat(share.warnings())
                .noneMatch(warning -> warning.contains("not one of the logs"));
            for (int car = 0; car < share.schedules().size(); car++) {
              double[] kwh = share.schedules().energyKwhPerStep(car);
              assertThat(
                      CarFlexibility.of(
                              share.schedules().session(car), sample.horizon, sample.rounding)
                          .contains(kwh))
                  .isTrue();
              Arrays.setAll(sumKw, t -> sumKw[t] + kwh[t] / sample.horizon.stepHours());
            }
          }
          assertThat(sumKw)
              .containsExactly(optimum.load().powerKw(), within(1e-7 * sample.meanKw()));
        });
  }

  /** The per-car program, with the fleet's kWh in each step as its first variables. */
  private static Answer perCar(RandomCase sample, IntToDoubleFunction cost, double[] fixedKw) {
    int steps = sample.horizon.steps();
    List<ReferenceCar> cars = sample.cars();
    Program.Builder program = Program.builder();
    for (int t = 0; t < steps; t++) {
      double kwh = fixedKw == null ? 0 : fixedKw[t] * sample.horizon.stepHours();
      program.variable(kwh - 1e-7, fixedKw == null ? 1e5 : kwh + 1e-7, cost.applyAsDouble(t));
    }
    for (ReferenceCar car : cars) {
      int[] own =
          Arrays.stream(car.capacityKwh).mapToInt(kwh -> program.variable(0, kwh, 0)).toArray();
      program.row(
          car.leastKwh, car.mostKwh, own, Arrays.stream(own).mapToDouble(variable -> 1).toArray());
    }
    for (int t = 0; t < steps; t++) {
      int[] column =
          IntStream.iterate(t, variable -> variable + steps).limit(cars.size() + 1).toArray();
      program.row(
          0,
          0,
          column,
          Arrays.stream(column).mapToDouble(variable -> variable < steps ? -1 : 1).toArray());
    }
    return Backends.named("ojalgo").solve(program.build(), Duration.ofMinutes(1));
  }

  private static double extremeKwh(RandomCase sample, List<Interval> times, int sign) {
    IntPredicate inside =
        t ->
            times.stream()
                .anyMatch(
                    time ->
                        !sample.horizon.startOf(t).isBefore(time.start())
                            && sample.horizon.startOf(t).isBefore(time.end()));
    double[] kwh = perCar(sample, t -> inside.test(t) ? -sign : 0, null).values();
    return IntStream.range(0, sample.horizon.steps()).filter(inside).mapToDouble(t -> kwh[t]).sum();
  }

  @Test
  void boundsAreThePerCarPrograms() {
    Seeds.forEach(
        150,
        seed -> {
          RandomCase sample = new RandomCase(seed, 10, 10, false);
          int from = sample.random.nextInt(sample.horizon.steps());
          int to = from + 1 + sample.random.nextInt(sample.horizon.steps() - from);
          Bounds bounds =
              Bounds.of(
                  merged(sample, shares(sample)),
                  sample.horizon.startOf(from),
                  sample.horizon.startOf(to));
          assertThat(bounds.mostKwh())
              .isCloseTo(extremeKwh(sample, List.of(bounds.time()), 1), within(1e-7));
          assertThat(bounds.leastKwh())
              .isCloseTo(extremeKwh(sample, List.of(bounds.time()), -1), within(1e-7));
        });
  }

  @Test
  void checkAndItsProofsAreThePerCarPrograms() {
    int[] verdicts = new int[2];
    Seeds.forEach(
        200,
        seed -> {
          RandomCase sample = new RandomCase(seed, 10, 10, false);
          double[] signalKw =
              PLANNER.plan(sample.request(sample.goal().build()).build()).load().powerKw();
          Arrays.setAll(
              signalKw, t -> signalKw[t] + (seed % 3 == 0 ? 0 : sample.random.nextGaussian()));
          SignalCheck check =
              PLANNER.check(merged(sample, shares(sample)), Series.perStep(signalKw));
          assertThat(check.canFollow())
              .isEqualTo(perCar(sample, t -> 0, signalKw).status() == Answer.Status.OPTIMAL);
          assertThat(perCar(sample, t -> 0, check.nearestKw()).status())
              .isEqualTo(Answer.Status.OPTIMAL);
          for (SignalCheck.Proof proof : check.proofs()) {
            int sign = proof.tooMuch() ? 1 : -1;
            assertThat(proof.boundKwh())
                .isCloseTo(extremeKwh(sample, proof.times(), sign), within(1e-7));
            assertThat(sign * (proof.askedKwh() - proof.boundKwh())).isPositive();
          }
          verdicts[check.canFollow() ? 1 : 0]++;
        });
    assertThat(Math.min(verdicts[0], verdicts[1])).isGreaterThan(50);
  }
}
