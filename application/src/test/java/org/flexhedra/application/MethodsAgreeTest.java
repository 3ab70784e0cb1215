package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"ojalgo", "clarabel"})
class MethodsAgreeTest {
  private final String solver;

  MethodsAgreeTest(String solver) {
    this.solver = Backends.named(solver).name();
  }

  private static Optional<Plan> plan(RandomCase sample, Goal goal, Method method, String solver) {
    try {
      return Optional.of(
          Planner.standard().plan(sample.request(goal).method(method).solver(solver).build()));
    } catch (InvalidInputException refusal) {
      assertThat(refusal).hasMessageMatching(".*(too low|No plan serves).*");
      return Optional.empty();
    }
  }

  private void assertAgrees(RandomCase sample, Goal goal, Method method, Optional<Plan> reference) {
    Optional<Plan> found = plan(sample, goal, method, solver);
    assertThat(found.isPresent()).as("%s has a plan", method).isEqualTo(reference.isPresent());
    found.ifPresent(
        plan -> {
          double optimum = reference.orElseThrow().objectiveValue();
          assertThat(plan.objectiveValue())
              .as("%s", method)
              .isCloseTo(optimum, within(1e-6 * Math.max(1, Math.abs(optimum))));
          assertThat(plan.status())
              .as("%s, gap %s", method, plan.gap())
              .isEqualTo(reference.get().status())
              .isIn(Status.OPTIMAL, Status.PARTIAL);
          assertThat(plan.solver()).contains(solver);
          new PlanAudit(plan, sample.cars()).isFeasible().statesItsObjective();
        });
  }

  private static Goal.Builder goalWithAnyLimit(RandomCase sample) {
    return sample.random.nextInt(3) == 0 ? sample.goal().limit(sample.limit()) : sample.goal();
  }

  private static Goal coupledGoal(RandomCase sample) {
    Goal.Builder goal = goalWithAnyLimit(sample);
    boolean cost = goal.build().objective() == Objective.COST;
    if (cost) {
      goal.demandCharge(sample.random.nextDouble());
    }
    if (!cost || sample.random.nextBoolean()) {
      goal.ramp(0.6 * sample.meanKw() * sample.random.nextDouble())
          .norm(new double[] {1, 2, Double.POSITIVE_INFINITY}[sample.random.nextInt(3)]);
    }
    return goal.build();
  }

  private static RandomCase papersCase(int seed) {
    return new RandomCase(seed, 6, 8, false).onWholeStepsWithFixedEnergy();
  }

  @ParameterizedTest
  @EnumSource(names = {"FACETS", "DIRECT", "LIFTED"})
  void separableGoalHasTheOptimumOfSplit(Method method) {
    Seeds.forEach(
        200,
        seed -> {
          RandomCase sample =
              method == Method.LIFTED
                  ? papersCase(seed)
                  : new RandomCase(seed, 12, 12, method == Method.FACETS);
          Goal goal = goalWithAnyLimit(sample).build();
          assertAgrees(sample, goal, method, plan(sample, goal, Method.SPLIT, solver));
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void degenerateQuadraticProgramHasTheOptimumOfSplit(int number) throws IOException {
    StoredCase stored = StoredCase.named("degenerate-" + number);
    assertAgrees(
        stored.sample(),
        stored.goal(),
        Method.DIRECT,
        plan(stored.sample(), stored.goal(), Method.SPLIT, solver));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void degenerateCoupledProgramIsProvedOptimal(int number) throws IOException {
    StoredCase stored = StoredCase.named("degenerate-coupled-" + number);
    assertAgrees(
        stored.sample(),
        stored.goal(),
        Method.FACETS,
        plan(stored.sample(), stored.goal(), Method.DIRECT, solver));
  }

  @Test
  void quadraticProgramNearTheLargestThatOjAlgoTakesHasTheOptimumOfSplit() {
    Fleet fleet =
        Fleet.of(FleetProfile.HOME.sessions(100, 1, LocalDate.of(2026, 1, 15), ZoneOffset.UTC));
    PlanRequest.Builder request =
        PlanRequest.builder(fleet, Horizon.builder().covering(fleet::span));
    double optimum = Planner.standard().plan(request.build()).objectiveValue();
    Plan plan = Planner.standard().plan(request.method(Method.DIRECT).solver(solver).build());
    assertThat(plan.schedules().cars().staySteps()).isBetween(2200L, 2500L);
    assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
    assertThat(plan.objectiveValue()).isCloseTo(optimum, within(1e-6 * optimum));
  }

  @ParameterizedTest
  @EnumSource(names = {"FACETS", "LIFTED"})
  void coupledGoalHasTheOptimumOfThePerCarProgram(Method method) {
    int[] planned = {0};
    Seeds.forEach(
        250,
        seed -> {
          RandomCase sample =
              method == Method.LIFTED ? papersCase(seed) : new RandomCase(seed, 14, 14, false);
          Goal goal = coupledGoal(sample);
          Optional<Plan> reference = plan(sample, goal, Method.DIRECT, "ojalgo");
          assertAgrees(sample, goal, method, reference);
          assertAgrees(sample, goal, Method.DIRECT, reference);
          planned[0] += reference.isPresent() ? 1 : 0;
        });
    assertThat(planned[0]).isGreaterThan(100);
  }
}
