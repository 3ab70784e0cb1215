package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.application.PlannerTest.car;
import static org.flexhedra.application.PlannerTest.horizon;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.flexhedra.application.Simulation.Strategy;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.methods.interior.InteriorSolver;
import org.flexhedra.domain.internal.methods.optimise.LimitSearch;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

class SizingTest {
  /** The first car waits for the cheap hour, in which the second comes unforeseen. */
  private static PlanRequest.Builder twoCars() {
    return PlanRequest.builder(
            Fleet.of(car("early", 0, 2, 10, 10).build(), car("late", 1, 2, 10, 6).build()),
            horizon(2, 60))
        .minimiseCost(Series.perStep(0.3, 0.1));
  }

  private static Sizing size(PlanRequest.Builder request, double percent) {
    return Planner.standard().size(request.build(), percent);
  }

  @Test
  void rollingPlansNeedMoreThanForesight() {
    Sizing sizing = size(twoCars(), 0);

    assertThat(sizing.limitKw()).hasValue(16);
    assertThat(sizing.foresightLimitKw()).hasValue(8);
    assertThat(sizing.uncontrolledPeakKw()).isEqualTo(10);
    assertThat(sizing.warnings()).anyMatch(text -> text.contains("peaks lower, at 10 kW"));
    assertThat(sizing.trials())
        .filteredOn(trial -> trial.limitKw() == 15.9)
        .singleElement()
        .satisfies(trial -> assertThat(trial.figures().unservedKwh()).isCloseTo(0.1, within(1e-9)));
  }

  @Test
  void allowedShareLowersBothLimits() {
    Sizing sizing = size(twoCars().limit(3), 10);

    assertThat(sizing.limitKw()).hasValue(14.4);
    assertThat(sizing.foresightLimitKw()).hasValue(7.2);
    assertThatThrownBy(() -> size(twoCars(), 100)).hasMessageContaining("--missing 100%");
  }

  @Test
  void limitIsNeverBelowTheOtherLoad() {
    Sizing sizing =
        size(
            PlanRequest.builder(Fleet.of(car("van", 0, 2, 10, 5).build()), horizon(2, 60))
                .baseLoad(Series.perStep(40, 1)),
            0);

    assertThat(sizing.limitKw()).hasValue(40);
    assertThat(sizing.trials()).hasSize(1);
    assertThat(sizing.warnings()).anyMatch(text -> text.contains("other load alone reaches 40 kW"));
  }

  @Test
  void headroomComesOnTop() {
    Sizing sizing =
        Planner.standard()
            .size(
                PlanRequest.builder(Fleet.of(car("van", 0, 2, 10, 10).build()), horizon(2, 60))
                    .build(),
                SimulationOptions.builder().headroomKw(3).build(),
                1);

    assertThat(sizing.foresightLimitKw()).hasValue(4.95);
    assertThat(sizing.limitKw().orElseThrow()).isCloseTo(7.95, within(0.05));
  }

  @Test
  void logThatNoPlanCanSpanIsSizedWithoutForesight() {
    Session van =
        car("van", 0, 2, 10, 10)
            .battery(Battery.builder(40, 50).maxDischargeKw(1).efficiencyPercent(100).build())
            .build();
    Sizing sizing =
        size(PlanRequest.builder(Fleet.of(van), horizon(InteriorSolver.MOST_STEPS + 1, 60)), 1.1);

    assertThat(sizing.foresightLimitKw()).isEmpty();
    assertThat(sizing.limitKw()).hasValue(4.95);
    assertThat(sizing.warnings()).anyMatch(text -> text.contains("foresight is left out"));
  }

  /** Each figure is held to a plain replay, and the search to its promise. */
  @Test
  void limitsAreThoseThatAPlainReplayConfirms() {
    int[] replays = {0, 0};
    Seeds.forEach(
        40,
        seed -> {
          RandomCase sample = new RandomCase(seed, 12, 10, false);
          Goal goal = sample.goal().build();
          double percent = sample.random.nextInt(3) * 2.5;
          if (sample.cars().isEmpty()) {
            return;
          }
          Sizing sizing = size(sample.request(goal), percent);
          DoubleFunction<Simulation> at =
              kw -> Planner.standard().simulate(sample.request(goal).limit(kw).build());

          double limitKw = sizing.limitKw().orElseThrow();
          assertThat(at.apply(limitKw).total(Strategy.ROLLING)).isEqualTo(sizing.figures());
          assertThat(sizing.figures().unservedShare()).isLessThan(percent / 100 + 1e-8);
          assertThat(sizing.trials())
              .allMatch(trial -> trial.isEnough() == (trial.limitKw() >= limitKw));
          double foresightKw = sizing.foresightLimitKw().orElseThrow();
          assertThat(foresightKw).isLessThanOrEqualTo(limitKw);
          assertThat(at.apply(foresightKw).total(Strategy.PERFECT_FORESIGHT).unservedShare())
              .isLessThan(percent / 100 + 1e-8);
          if (goal.baseLoadKw().isEmpty() && foresightKw > 0) {
            assertThat(
                    at.apply(Math.max(0, 0.999 * foresightKw - 0.01))
                        .total(Strategy.PERFECT_FORESIGHT)
                        .unservedShare())
                .isGreaterThan(percent / 100);
            assertThat(sizing.trials())
                .anyMatch(trial -> !trial.isEnough() && trial.limitKw() >= 0.99 * limitKw - 0.01);
          }
          replays[0]++;
          replays[1] += sizing.trials().size();
        });
    assertThat(replays[0]).isGreaterThan(25);
    assertThat(replays[1]).isLessThan(8 * replays[0]);
  }

  @Test
  void searchKeepsItsPromiseWhereMissingEnergyRisesAndFalls() {
    Seeds.forEach(
        300,
        seed -> {
          Random random = new Random(seed * 0x9E3779B97F4A7C15L);
          double endKw = 100 + 800 * random.nextDouble();
          double waves = random.nextInt(3) * 0.01;
          Map<Double, Double> tried = new HashMap<>();
          double found =
              new LimitSearch(
                      3,
                      0.01,
                      kw -> {
                        double share =
                            kw >= endKw
                                ? 0
                                : Math.pow(1 - kw / endKw, 2) + waves * (1 + Math.sin(kw));
                        assertThat(tried.put(kw, share)).isNull();
                        return share;
                      })
                  .run(100, 1000 * random.nextDouble(), 5000)
                  .orElseThrow();

          assertThat(tried)
              .containsKey(found)
              .hasSizeLessThan(25)
              .allSatisfy((kw, share) -> assertThat(share <= 0.01 + 1e-9).isEqualTo(kw >= found));
          assertThat(found == 100 || tried.containsKey(found - 1)).isTrue();
        });
  }
}
