package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

/** Positions and reserve, against per-car programs that are written apart. */
class ReserveTest {
  private static final int SEEDS = Integer.getInteger("seeds", 80);
  private static final Instant START = RandomMarket.START;

  private static Session car(String id, int fromHour, int toHour, double kwh) {
    return Session.builder(id)
        .arrival(START.plusSeconds(3600L * fromHour))
        .departure(START.plusSeconds(3600L * toHour))
        .energyKwh(kwh)
        .maxPowerKw(10)
        .build();
  }

  private static PlanRequest.Builder fourHours(Session... cars) {
    return PlanRequest.builder(
            Fleet.of(cars), Horizon.of(START, START.plusSeconds(4 * 3600), Duration.ofHours(1)))
        .prices(Series.perStep(0.1, 0.2, 0.3, 0.4))
        .reserveDuration(Duration.ofHours(1));
  }

  private static Plan plan(PlanRequest.Builder request) {
    return Planner.standard().plan(request.build());
  }

  private static double[] heldKw(Plan plan) {
    return plan.reserve().orElseThrow().held().stream().mapToDouble(Run::powerKw).toArray();
  }

  @Test
  void optimumIsThatOfThePerCarProgram() {
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomMarket market = new RandomMarket(seed, false);
      OptionalDouble best = market.optimum();
      for (Method method :
          seed % 4 == 0
              ? List.of(Method.AUTO, Method.INTERIOR, Method.DIRECT)
              : List.of(Method.AUTO)) {
        Plan plan = plan(market.request().method(method));
        assertThat(plan.status())
            .as(seed + " " + method)
            .isEqualTo(best.isPresent() ? Status.OPTIMAL : Status.PARTIAL);
        assertThat(plan.shortfallKwh()).isZero();
        if (best.isPresent()) {
          assertThat(plan.objectiveValue())
              .as(seed + " " + method)
              .isCloseTo(best.getAsDouble(), within(1e-5));
          assertThat(plan.load().cost().orElseThrow() - plan.reserve().orElseThrow().income())
              .isCloseTo(plan.objectiveValue(), within(1e-5));
        }
      }
    }
  }

  @Test
  void statedReserveCanBeCalledWithNoCarShort() {
    int calls = 0;
    int lowered = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomMarket market = new RandomMarket(seed, seed % 4 > 0);
      Plan plan = plan(market.request());
      lowered +=
          plan.warnings().stream().anyMatch(text -> text.contains("too little room to catch up"))
              ? 1
              : 0;
      double[] heldKw = plan.reserveKw().orElseThrow();
      assertThat(plan.shortfallKwh())
          .as("seed " + seed)
          .isLessThanOrEqualTo(plan(market.withoutReserve()).shortfallKwh() + 1e-4);
      for (int call = 0; call < 4; call++) {
        int second = market.randomMoment();
        calls += heldKw[second / RandomMarket.STEP] > 0 && market.wholeStepsOfACall() > 0 ? 1 : 0;
        assertThat(market.canMove(plan, second, market.wholeStepsOfACall(), step -> -heldKw[step]))
            .as(seed + " at " + second)
            .isTrue();
      }
    }
    assertThat(calls).isGreaterThan(SEEDS / 2);
    assertThat(lowered).isGreaterThan(SEEDS / 20);
  }

  @Test
  void hardLimitSeldomCostsSoldReserve() {
    int held = 0;
    List<String> lost = new ArrayList<>();
    for (int seed = 0; seed < SEEDS / 2; seed++) {
      RandomMarket market = new RandomMarket(seed, true);
      if (plan(market.request()).status() != Status.PARTIAL) {
        Plan hard = plan(market.request().hardLimit(true));
        held++;
        if (hard.shortfallKwh() == 0 && hard.status() == Status.PARTIAL) {
          lost.add(seed + ": " + hard.reserve().orElseThrow().shortKw());
        }
      }
    }
    assertThat(held).isGreaterThan(SEEDS / 8);
    // A fuse leaves less room than the same limit on means, and its search is not exact.
    assertThat(lost).hasSizeLessThanOrEqualTo(held / 20);
  }

  @Test
  void flexibilityIsTheMostThatEveryCallInABlockCanHave() {
    for (int seed = 0; seed < SEEDS / 4; seed++) {
      RandomMarket market = new RandomMarket(seed, seed % 2 == 0);
      Plan plan = plan(market.withoutReserve());
      for (Flexibility block :
          Planner.standard().flexibility(plan, Duration.ofMinutes(90), Duration.ofHours(1))) {
        int first = (int) Duration.between(START, block.start()).toSeconds();
        DoublePredicate isPossible =
            kw ->
                IntStream.of(first, first + RandomMarket.STEP)
                    .allMatch(second -> market.canMove(plan, second, 3600, step -> kw));
        assertThat(isPossible.test(-block.cutKw()) && isPossible.test(block.raiseKw()))
            .as(seed + " " + block)
            .isTrue();
        assertThat(
                plan.shortfallKwh() == 0
                    && (isPossible.test(-block.cutKw() - 0.01)
                        || isPossible.test(block.raiseKw() + 0.01)))
            .as(seed + " " + block)
            .isFalse();
      }
    }
  }

  @Test
  void soldReserveThatNoCarCanHoldMakesThePlanPartial() {
    Plan plan = plan(fourHours(car("a", 0, 4, 10)).reserve(Series.perStep(0, 0, 4, 3)));

    assertThat(plan.status()).isEqualTo(Status.PARTIAL);
    assertThat(heldKw(plan)).containsExactly(0, 0, 4, 0);
    assertThat(plan.reserve().orElseThrow().shortKw()).isEqualTo(3);
    assertThat(plan.objectiveValue()).isCloseTo(0.1 * 6 + 0.3 * 4, within(1e-9));
    assertThat(plan.gap()).isLessThan(1e-6);
  }

  @Test
  void carThatAsksTooMuchStillStopsAtItsDeparture() {
    Plan plan = plan(fourHours(car("a", 0, 1, 15)).reservePrice(Series.constant(1)));

    assertThat(plan.load().powerKw()).containsExactly(10, 0, 0, 0);
    assertThat(heldKw(plan)).containsOnly(0);
  }

  /** Three cars fill the first three hours, and the last hour is another car's. */
  @Test
  void fullLimitLeavesNoRoomToCatchUp() {
    Plan plan =
        plan(
            fourHours(car("a", 0, 4, 25), car("late", 3, 4, 10))
                .limit(10)
                .reservePrice(Series.constant(1)));

    // Only 5 kWh of room are free, and they must come after the call.
    assertThat(heldKw(plan)).containsExactly(new double[] {5, 5, 0, 0}, within(1e-6));
    assertThat(plan.status()).isEqualTo(Status.FEASIBLE);
  }

  @Test
  void carThatNeedsItsLastHourUnderTheLimitIsExcused() {
    Plan plan =
        plan(
            fourHours(car("a", 0, 2, 10), car("b", 2, 4, 2))
                .limit(6)
                .reservePrice(Series.constant(1)));

    assertThat(plan.shortfallKwh()).isZero();
    assertThat(heldKw(plan)).containsExactly(new double[] {0, 0, 2, 0}, within(1e-6));
    assertThat(plan.warnings())
        .anyMatch(text -> text.contains("1 of the cars cannot be done 1h before"));
  }

  @Test
  void optionsThatDoNotGoTogetherAreRefusedWithAWayOut() {
    Session car = car("a", 0, 4, 10);
    Series one = Series.constant(1);
    assertThatThrownBy(() -> plan(fourHours(car).reserve(one).flatten()))
        .hasMessageContaining("--position");
    assertThatThrownBy(() -> plan(fourHours(car).buyPrice(one)))
        .hasMessageContaining("Add --position");
    assertThatThrownBy(() -> plan(fourHours(car).position(one).exportPrice(one)))
        .hasMessageContaining("--sell-price");
    assertThatThrownBy(() -> plan(fourHours(car).reserve(Series.constant(-1))))
        .hasMessageContaining("--reserve is -1");
    assertThatThrownBy(() -> fourHours(car).reserveBlock(Duration.ZERO))
        .hasMessageContaining("--reserve-block");
  }
}
