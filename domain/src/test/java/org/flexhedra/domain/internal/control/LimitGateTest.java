package org.flexhedra.domain.internal.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.junit.jupiter.api.Test;

/** Cars on a fuse of 16 kW for ten minutes. The most important car comes first. */
class LimitGateTest {
  private static List<PowerSpan> at(double kw) {
    return kw == 0 ? List.of() : List.of(new PowerSpan(0, 600, kw));
  }

  /**
   * A car whose charger holds a profile of {@code heldKw}, and was last sent one of {@code sentKw}.
   */
  private static LimitGate.Car car(double heldKw, double sentKw, boolean answers) {
    return new LimitGate.Car(
        Circuits.CONNECTION,
        LineUse.ALL,
        4,
        at(sentKw),
        at(Math.max(heldKw, sentKw)),
        at(Math.min(heldKw, sentKw)),
        answers);
  }

  private static List<Double> granted(
      boolean confirms, double doubtKw, List<LimitGate.Car> cars, double... plannedKw) {
    HardLimits fuse =
        new HardLimits(SiteLimits.inKw(Circuits.builder().build()), false, limit -> at(16));
    LimitGate.Rules rules = new LimitGate.Rules(fuse, fuse, confirms, circuit -> doubtKw, 0, 600);
    return LimitGate.grant(
            cars, Arrays.stream(plannedKw).mapToObj(LimitGateTest::at).toList(), rules)
        .stream()
        .map(runs -> PowerSpan.kwAt(runs, 0))
        .toList();
  }

  @Test
  void leastImportantCarIsLoweredFirstAndPausesBelowItsLeastPower() {
    assertThat(granted(false, 0, List.of(car(10, 10, true), car(10, 10, true)), 10, 10))
        .containsExactly(10.0, 6.0);
    assertThat(granted(false, 0, List.of(car(13, 13, true), car(10, 10, true)), 13, 10))
        .containsExactly(13.0, 0.0);
  }

  @Test
  void carsThatAnswerMakeRoomForOneThatDoesNot() {
    assertThat(granted(true, 0, List.of(car(10, 10, true), car(10, 0, false)), 10, 0))
        .containsExactly(6.0, 0.0);
  }

  @Test
  void raiseWaitsForTheConfirmationThatFreesItsRoom() {
    assertThat(granted(true, 0, List.of(car(0, 0, true), car(10, 10, true)), 10, 6))
        .containsExactly(6.0, 6.0);
    assertThat(granted(true, 0, List.of(car(6, 6, true), car(6, 6, true)), 10, 6))
        .containsExactly(10.0, 6.0);
    assertThat(granted(false, 0, List.of(car(0, 0, true), car(10, 10, true)), 10, 6))
        .containsExactly(10.0, 6.0);
  }

  @Test
  void nobodyIsRaisedIntoDoubtfulRoomOrWithoutAnswering() {
    assertThat(granted(true, 8, List.of(car(5, 5, true)), 10)).containsExactly(8.0);
    assertThat(granted(true, 0, List.of(car(0, 5, false)), 10)).containsExactly(5.0);
  }

  @Test
  void dischargingKeepsTheLimitToo() {
    assertThat(granted(false, 0, List.of(car(-10, -10, true), car(-10, -10, true)), -10, -10))
        .containsExactly(-10.0, -6.0);
  }
}
