package org.flexhedra.benchmarks.race;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.flexhedra.benchmarks.work.Case;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.benchmarks.work.Task;
import org.junit.jupiter.api.Test;

class RaceTest {
  private static final Case WORK = new Case(Task.PRICES_AND_LIMIT, Population.HOME, 2000, 24);

  @Test
  void objectivesThatDifferFailTheRun() {
    Map<Entrant, Timing> timings =
        Map.of(
            Entrant.AUTO,
            new Timing(Timing.Ending.FINISHED, 1, 100, Starts.NONE),
            Entrant.HIGHS,
            new Timing(Timing.Ending.FINISHED, 1, 100.001, Starts.NONE));
    assertThatThrownBy(() -> Race.requireAgreement(WORK, timings))
        .hasMessageContaining("objectives differ");
  }

  @Test
  void entrantWithNoTimeIsGivenUp() throws Exception {
    Map<Entrant, Timing> timings =
        Race.run(
            WORK, List.of(Entrant.GLOP), new Rules(Duration.ZERO, Duration.ZERO, Duration.ZERO));
    assertThat(timings.get(Entrant.GLOP).ending()).isEqualTo(Timing.Ending.OUT_OF_TIME);
  }
}
