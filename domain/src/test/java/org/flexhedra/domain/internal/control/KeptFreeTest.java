package org.flexhedra.domain.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;

class KeptFreeTest {
  private static final Instant NOW = Instant.parse("2026-03-02T08:00:00Z");
  private static final Horizon HORIZON =
      Horizon.of(NOW, NOW.plusSeconds(7200), Duration.ofHours(1));

  @Test
  void fallbacksAndHeadroomComeOffEveryLimitAboveThemAndAreNoLoad() {
    Circuits wiring = Circuits.builder().add("row", null, 20).limitA("row", 32).build();
    Goal goal = Goal.builder().circuits(wiring).limit(50).limitA(63).build();
    SiteLimits site = SiteLimits.of(goal);
    int row = wiring.numberOf("row");
    // 3 A of headroom; 6 A on L2 of the row; and 6 A on each line of the connection.
    KeptFree kept =
        new KeptFree(
            site,
            2.07,
            List.of(
                new KeptFree.Fallback(row, LineUse.L2, 1.38),
                new KeptFree.Fallback(Circuits.CONNECTION, LineUse.ALL, 4.14)));
    ReportedGoal reported = new ReportedGoal(goal, SiteReports.NONE, HORIZON, NOW.getEpochSecond());
    StepGoal planned = new StepGoal(reported.less(kept), HORIZON);

    long second = NOW.getEpochSecond();
    for (HardLimits rooms :
        List.of(HardLimits.of(planned), reported.roomsAtTheLastReadings(kept, second + 900))) {
      IntToDoubleFunction amperes = line -> rooms.leastKw(line, second, second + 7200) / 0.23;
      assertThat(rooms.leastKw(Circuits.CONNECTION, second, second + 7200))
          .isCloseTo(50 - 2.07 - 1.38 - 4.14, within(1e-9));
      assertThat(rooms.leastKw(row, second, second + 7200)).isCloseTo(20 - 1.38, within(1e-9));
      assertThat(site.linesOf(row).mapToDouble(amperes).toArray())
          .containsExactly(new double[] {32, 26, 32}, within(1e-9));
      assertThat(site.linesOf(Circuits.CONNECTION).mapToDouble(amperes).toArray())
          .containsExactly(new double[] {54, 48, 54}, within(1e-9));
    }
    assertThat(planned.circuits.baseKw(Circuits.CONNECTION)).containsOnly(0);
  }
}
