package org.flexhedra.application.internal.stages;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import org.flexhedra.application.Method;
import org.flexhedra.application.Progress;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PipelineTest {
  private static final Instant START = Instant.parse("2026-01-15T00:00:00Z");

  @ParameterizedTest
  @CsvSource({"AUTO, false", "AUTO, true", "INTERIOR, false", "INTERIOR, true"})
  void onlyAnUnattendedPlanPutsOffItsSearchForCongestions(Method method, boolean isUnattended) {
    Horizon horizon = Horizon.of(START, START.plusSeconds(7200), Duration.ofHours(1));
    Session car =
        Session.builder("a")
            .arrival(START)
            .departure(horizon.end())
            .maxPowerKw(7)
            .energyKwh(10)
            .build();
    SolveSettings solving =
        new SolveSettings(
            Goal.builder().flatten().limit(3).build(),
            method,
            null,
            Duration.ofHours(1),
            Progress.NONE,
            Spelling.FLAGS,
            isUnattended);
    PlanSettings settings =
        new PlanSettings(
            solving, false, false, false, LoadSharingRules.named("on-off"), Uncertainty.NONE);
    // Every search looks at the clock, to keep the time limit.
    AtomicLong looksAtTheClock = new AtomicLong();
    RatedPlan plan =
        new Pipeline(looksAtTheClock::incrementAndGet, Solvers::installed)
            .run(PlanTask.of(Fleet.of(car), horizon, settings))
            .schedules();
    long looksWhilePlanning = looksAtTheClock.get();

    assertThat(plan.congestions())
        .singleElement()
        .satisfies(found -> assertThat(found.leastLimitKw()).isBetween(5.0, 5.00001));
    assertThat(looksAtTheClock.get() > looksWhilePlanning).isEqualTo(isUnattended);
  }
}
