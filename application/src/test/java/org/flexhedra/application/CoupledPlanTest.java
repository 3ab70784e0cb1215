package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.application.PlannerTest.car;
import static org.flexhedra.application.PlannerTest.homeFleet;
import static org.flexhedra.application.PlannerTest.horizon;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.solver.Solver;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoupledPlanTest {
  private static final Fleet ONE_CAR = Fleet.of(car("a", 0, 3, 9, 9).build());

  private static PlanRequest.Builder cheapFirst() {
    return PlanRequest.builder(ONE_CAR, horizon(3, 60)).minimiseCost(Series.perStep(0.1, 0.2, 0.5));
  }

  private static Plan plan(PlanRequest.Builder request) {
    return Planner.standard().plan(request.build());
  }

  @Test
  void demandChargeSpreadsTheLoadWhileThatPays() {
    Plan plan = plan(cheapFirst().demandCharge(0.2));
    assertThat(plan.load().powerKw()).containsExactly(new double[] {4.5, 4.5, 0}, within(1e-8));
    assertThat(plan.objectiveValue()).isCloseTo(2.25, within(1e-9));
    assertThat(plan.baseline().cost().orElseThrow()).isCloseTo(2.7, within(1e-9));
    assertThat(plan.method()).isEqualTo(Method.FACETS);
    assertThat(plan.solver()).contains("ojalgo");
  }

  @Test
  void rampLetsTheLoadFallOnlyBySteps() {
    assertThat(plan(cheapFirst().ramp(2)).load().powerKw())
        .containsExactly(new double[] {5, 3, 1}, within(1e-8));
  }

  @Test
  void requestsThatCannotBeServedNameTheWayOut() {
    assertThatThrownBy(() -> plan(cheapFirst().ramp(2).method(Method.SPLIT)))
        .hasMessageContaining("--method facets");
    assertThatThrownBy(() -> plan(cheapFirst().track(Series.constant(1)).norm(3).ramp(2)))
        .hasMessageContaining("--norm 1, 2 or inf");
    assertThatThrownBy(() -> plan(cheapFirst().solver("gurobi")))
        .hasMessage("Unknown solver \"gurobi\". Available: ojalgo, clarabel.");
    assertThatThrownBy(() -> plan(PlanRequest.builder(ONE_CAR, horizon(4, 60)).ramp(1)))
        .hasMessageContaining("Raise --ramp");
    assertThatThrownBy(
            () -> plan(PlanRequest.builder(ONE_CAR, horizon(2, 120)).method(Method.LIFTED)))
        .hasMessageContaining("--whole-steps");
    assertThatThrownBy(
            () -> plan(PlanRequest.builder(ONE_CAR, horizon(2, 60)).method(Method.LIFTED)))
        .hasMessageContaining("fixed energies");
    assertThatThrownBy(
            () ->
                plan(
                    PlanRequest.builder(homeFleet(5000, 1), horizon(48, 30)).method(Method.DIRECT)))
        .hasMessageContainingAll("too many for ojalgo", "--method auto");
  }

  private record Plugin(Optional<String> unavailableReason, Supplier<Answer> answer)
      implements Solver {
    @Override
    public String name() {
      return "mine";
    }

    @Override
    public String description() {
      return "a test's";
    }

    @Override
    public Answer solve(Program program, Duration timeLimit) {
      return answer.get();
    }

    Plan plan(PlanRequest.Builder request) {
      return Planner.using(Solvers.of(List.of(Backends.named("ojalgo"), this)))
          .plan(request.solver("mine").build());
    }
  }

  @Test
  void solverThatIsUnavailableOrFailsIsNamedAndNeverReplaced() {
    Supplier<Answer> broken =
        () -> {
          throw new NoClassDefFoundError("Licence");
        };
    assertThatThrownBy(
            () -> new Plugin(Optional.of("No licence."), broken).plan(cheapFirst().ramp(2)))
        .hasMessage("The solver mine is unavailable. No licence.");
    assertThatThrownBy(() -> new Plugin(Optional.empty(), broken).plan(cheapFirst().ramp(2)))
        .hasMessageContainingAll("mine failed", "Licence");
  }

  @Test
  void wrongAnswerIsNotCalledOptimal() {
    Plan plan =
        new Plugin(
                Optional.empty(),
                () -> Answer.of(Answer.Status.OPTIMAL, new double[6], new double[0]))
            .plan(cheapFirst().method(Method.DIRECT));
    assertThat(plan.status()).isEqualTo(Status.FEASIBLE);
    assertThat(plan.warnings()).singleElement().asString().contains("mine", "--solver");
  }

  /** The clock jumps an hour at each look, so a limit of n hours ends at the n-th. */
  @ParameterizedTest
  @CsvSource({
    "SPLIT,ojalgo",
    "FLOW,ojalgo",
    "FACETS,ojalgo",
    "FACETS,clarabel",
    "DIRECT,ojalgo",
    "DIRECT,clarabel"
  })
  void timeLimitGivesAFeasiblePlanWithATrueGap(Method method, String solver) {
    Backends.named(solver);
    int[] cutShort = {0};
    Set<Status> seen = EnumSet.noneOf(Status.class);
    Seeds.forEach(
        30,
        seed -> {
          RandomCase sample = new RandomCase(seed, 16, 20, false);
          Goal.Builder goal = sample.goal().demandCharge(method == Method.FACETS ? 0.5 : 0);
          PlanRequest.Builder request = sample.request(goal.build()).method(method).solver(solver);
          double optimum = plan(request).objectiveValue();
          for (int looks = 1; looks < 300; looks *= 2) {
            AtomicLong nanos = new AtomicLong();
            Planner hurried =
                new Planner(() -> nanos.addAndGet(3_600_000_000_000L), Solvers::installed);
            Plan plan = hurried.plan(request.timeLimit(Duration.ofHours(looks)).build());
            new PlanAudit(plan, sample.cars()).isFeasible();
            double size = Math.max(1, Math.abs(plan.objectiveValue()));
            assertThat((plan.objectiveValue() - optimum) / size).isLessThan(plan.gap() + 1e-7);
            assertThat(plan.status()).isIn(Status.OPTIMAL, Status.TIME_LIMIT);
            seen.add(plan.status());
            cutShort[0] += plan.status() == Status.TIME_LIMIT ? 1 : 0;
          }
        });
    assertThat(cutShort[0]).isGreaterThan(10);
    assertThat(seen).contains(Status.OPTIMAL, Status.TIME_LIMIT);
  }

  @Test
  void backendThatIgnoresTheTimeIsLeftBehind() {
    Solver stuck =
        new Solver() {
          @Override
          public String name() {
            return Solvers.DEFAULT;
          }

          @Override
          public String description() {
            return "Never answers";
          }

          @Override
          public Answer solve(Program program, Duration timeLimit) {
            while (!Thread.currentThread().isInterrupted()) {
              LockSupport.park();
            }
            return Answer.of(Answer.Status.TIME_LIMIT);
          }
        };
    Plan plan =
        Planner.using(Solvers.of(List.of(stuck)))
            .plan(
                PlanRequest.builder(PlannerTest.homeFleet(30, 1), PlannerTest.horizon(48, 30))
                    .limit(60)
                    .method(Method.DIRECT)
                    .timeLimit(Duration.ofMillis(200))
                    .build());
    assertThat(plan.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(plan.load().peakKw()).isLessThanOrEqualTo(60 + 1e-9);
  }
}
