package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.flexibility.CarFlexibility;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.model.cost.Certificate;
import org.flexhedra.domain.internal.model.cost.Multipliers;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanPropertyTest {
  private static Plan plan(RandomCase sample, Goal goal, Method method) {
    return Planner.standard()
        .plan(sample.request(goal).method(method).scheduler(Scheduler.PROPORTIONAL).build());
  }

  private static void audit(RandomCase sample, Goal goal, Method method) {
    new PlanAudit(plan(sample, goal, method), sample.cars())
        .isFeasible()
        .isOptimal()
        .statesItsObjective();
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLIT", "FLOW"})
  void planWithNoLimitIsFeasibleAndOptimal(Method method) {
    Seeds.forEach(
        600,
        seed -> {
          RandomCase sample = new RandomCase(seed, seed % 30 == 0 ? 150 : 16, 25);
          audit(sample, sample.goal().build(), method);
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLIT", "FLOW"})
  void limitIsMetAtTheOptimumOrIsTooLowByWhatBruteForceFinds(Method method) {
    int[] partial = {0};
    Seeds.forEach(
        800,
        seed -> {
          RandomCase sample = new RandomCase(seed, 8, 12);
          Goal goal = sample.goal().limit(sample.limit()).build();
          double shortfallKwh = bruteForceShortfallKwh(sample, goal);
          double slack = 1e-8 * sample.meanKw();
          Plan plan = plan(sample, goal, method);
          assertThat(plan.shortfallKwh()).isCloseTo(shortfallKwh, within(slack));
          if (plan.congestion().isEmpty()) {
            audit(sample, goal, method);
            return;
          }
          partial[0]++;
          Congestion congestion = plan.congestion().get();
          assertThat(congestion.shortfallKwh()).isCloseTo(shortfallKwh, within(slack));
          assertThat(congestion.times()).isNotEmpty();
          audit(sample, Goal.builder().goal(goal).limit(congestion.leastLimitKw()).build(), method);
        });
    assertThat(partial[0]).isGreaterThan(50);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void gigawattsThatCancelTheBaseLoadAreProvedFlattest(int number) throws IOException {
    StoredCase stored = StoredCase.named("gigawatts-" + number);
    Plan plan = plan(stored.sample(), stored.goal(), Method.SPLIT);

    assertThat(plan.objectiveValue()).isCloseTo(0, within(1e-12));
    assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
  }

  private static double bruteForceShortfallKwh(RandomCase sample, Goal goal) {
    double[] roomKw = PlanAudit.roomKw(goal, sample.horizon);
    List<ReferenceCar> cars = sample.cars();
    return IntStream.range(0, 1 << roomKw.length)
        .mapToDouble(
            set ->
                cars.stream().mapToDouble(car -> car.leastIn(set)).sum()
                    - IntStream.range(0, roomKw.length)
                        .mapToDouble(t -> (set >> t & 1) * roomKw[t] * sample.horizon.stepHours())
                        .sum())
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLIT", "FLOW"})
  void limitThatEqualsTheLowestPeakIsMet(Method method) {
    Seeds.forEach(
        150,
        seed -> {
          RandomCase sample = new RandomCase(seed, 48, 40);
          double peakKw = plan(sample, Goal.builder().build(), method).load().peakKw();
          Series prices = sample.series(sample.random::nextDouble);
          audit(sample, Goal.builder().minimiseCost(prices).limit(peakKw).build(), method);
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLIT", "FLOW"})
  void signalOnOrNearAFaceIsFollowed(Method method) {
    Seeds.forEach(
        150,
        seed -> {
          RandomCase sample = new RandomCase(seed, 48, 40);
          double[] face = plan(sample, sample.goal().build(), Method.FLOW).load().powerKw();
          double[] inner = plan(sample, Goal.builder().build(), Method.FLOW).load().powerKw();
          double share = Math.pow(10, -sample.random.nextInt(16));
          Arrays.setAll(face, t -> face[t] + share * (inner[t] - face[t]));

          Plan plan = plan(sample, Goal.builder().track(Series.perStep(face)).build(), method);

          new PlanAudit(plan, sample.cars()).isFeasible();
          assertThat(plan.objectiveValue()).isLessThan(1e-7 * sample.meanKw());
        });
  }

  @Test
  void eachScheduleIsTheDispatchsMixOfThatCarsVertices() {
    Seeds.forEach(
        200,
        seed -> {
          RandomCase sample = new RandomCase(seed, 20, 15);
          Plan plan = plan(sample, sample.goal().build(), Method.SPLIT);
          Dispatch dispatch = plan.dispatch().orElseThrow();

          assertThat(dispatch.orders()).hasSizeLessThanOrEqualTo(sample.horizon.steps() + 1);
          assertThat(dispatch.orders().stream().mapToDouble(order -> order.weight()).sum())
              .isCloseTo(1, within(1e-12));
          for (int car = 0; car < plan.schedules().size(); car++) {
            CarFlexibility own =
                CarFlexibility.of(plan.schedules().session(car), sample.horizon, sample.rounding);
            double[] kwh = plan.schedules().energyKwhPerStep(car);
            assertThat(own.contains(kwh)).isTrue();
            assertThat(kwh)
                .containsExactly(dispatch.energyKwh(own), within(1e-12 * own.mostKwh(t -> true)));
          }
        });
  }

  @Test
  void gapOfAWorseLoadCoversItsRealExcess() {
    int[] worse = {0};
    Seeds.forEach(
        400,
        seed -> {
          RandomCase sample = new RandomCase(seed, 10, 10, false);
          Goal goal = sample.goal().build();
          Plan best = plan(sample, goal, Method.SPLIT);
          double[] otherKw = best.baseline().powerKw();
          double[] otherKwh =
              Arrays.stream(otherKw).map(kw -> kw * sample.horizon.stepHours()).toArray();
          StepGoal steps = new StepGoal(goal, sample.horizon);
          double required = sample.cars().stream().mapToDouble(car -> car.leastKwh).sum();
          double excess = steps.value(otherKw, required) - best.objectiveValue();
          double size = goal.objective() == Objective.COST ? 1 : sample.meanKw();
          double[] anyMultipliers =
              sample.random.doubles(otherKw.length + 1, -size, size).toArray();

          assertThat(
                  Certificate.of(
                          steps,
                          best.aggregate().envelope(),
                          otherKwh,
                          Multipliers.of(anyMultipliers, best.aggregate().envelope()))
                      .excess())
              .isGreaterThan(excess - 1e-7);
          worse[0] += excess > 1e-3 ? 1 : 0;
        });
    assertThat(worse[0]).isGreaterThan(100);
  }
}
