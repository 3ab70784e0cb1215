package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every scheduler must keep. */
class LoadSharingRulesTest {
  static List<String> names() {
    return LoadSharingRules.names();
  }

  @ParameterizedTest
  @MethodSource("names")
  void keepsEveryCarsBoundsAndTheTotalOfEachStep(String name) {
    Seeds.forEach(
        100,
        seed -> {
          RandomCase sample = new RandomCase(seed, 12, 12, false);
          PlanRequest.Builder request = sample.request(sample.goal().build());
          double[] loadKw =
              Planner.standard()
                  .plan(request.scheduler(Scheduler.PROPORTIONAL).build())
                  .load()
                  .powerKw();
          Plan plan = Planner.standard().plan(request.schedulerNamed(name).build());
          new PlanAudit(plan, sample.cars()).isFeasible();
          assertThat(plan.load().powerKw()).containsExactly(loadKw, within(1e-9));
        });
  }
}
