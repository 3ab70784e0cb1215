package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.service.live.LoadQueries;
import org.flexhedra.service.live.LoadStep;
import org.junit.jupiter.api.Test;

/** A live site's load in each step, and what else a client is shown of a site that reports. */
class LiveLoadTest extends InMemoryLive {
  private final LoadQueries loads = new LoadQueries(fleets, storage.live(), policies, clock);

  private List<LoadStep> steps(Instant from, Instant to) {
    return loads.steps(
        tenant, fleet, zone -> Optional.ofNullable(from), zone -> Optional.ofNullable(to));
  }

  /** Each step's start, planned load, metered load and limit. */
  private List<String> load(String from, String to) {
    List<LoadStep> steps = steps(time(from), time(to));
    assertThat(steps).allMatch(step -> step.baselineKw() == step.plannedKw());
    return steps.stream()
        .map(
            step ->
                step.start().toString().substring(11, 16)
                    + Stream.of(step.plannedKw(), step.meteredKw(), step.limitKw())
                        .map(
                            kw ->
                                kw == null ? " -" : " " + Numbers.plain(Math.round(kw * 1e4) / 1e4))
                        .collect(Collectors.joining()))
        .toList();
  }

  private static String limit(String id, double kw, String start, String end) {
    return "{'type':'limit','id':'%s','limit_kw':%s,'start':'%s','end':'%s'}"
        .formatted(id, kw, time(start), time(end));
  }

  @Test
  void eachSecondCountsAsItWasPlannedAlsoOnAnotherReplica() {
    policy(
        "{'step':'1h','base_load':5,'generation':1,'circuits':[{'circuit':'row','limit_kw':50}],'circuit_load':{'row':2},"
            + hourly(1, 2, 3, 4)
            + "}");
    pass(Duration.ofMinutes(30));
    send(arrive("a", "18:00", 20, ""));
    assertThat(load("12:00", "16:00"))
        .containsExactly("12:00 11 - -", "13:00 16 - -", "14:00 11 - -", "15:00 6 - -");

    pass(Duration.ofMinutes(45));
    replica = newReplica();
    pass(Duration.ofMinutes(15));
    // The car turns out to have taken nothing, and to have left earlier.
    send(update("a", "'charged_kwh':0"), leave("a", dated("12:45")));
    assertThat(load("12:00", "15:00"))
        .containsExactly("12:00 11 - -", "13:00 11 - -", "14:00 6 - -");
  }

  @Test
  void meterStandsBesideThePlanAndDoesNotRewriteIt() {
    policy("{'step':'15m','prices':1,'base_load':4,'limit':30}");
    pass(Duration.ofMinutes(10));
    send("{'type':'meter','power_kw':10}");
    // Ten minutes were planned at 4 kW, and the last five at the reading.
    assertThat(load("12:00", "12:30")).containsExactly("12:00 6 10 30", "12:15 10 - 30");

    for (int minute = 11; minute <= 50; minute++) {
      clock.pass(Duration.ofMinutes(1));
      send("{'type':'meter','power_kw':%s}".formatted(minute < 30 ? 10 : 9.9));
    }
    assertThat(load("12:00", "13:00"))
        .containsExactly("12:00 6 10 30", "12:15 10 10 30", "12:30 10 9.9 30", "12:45 10 9.9 30");
  }

  @Test
  void stepHasTheLowestLimitThatWasInForceInIt() {
    policy("{'step':'1h','prices':1}");
    send(
        limit("grid", 0, "12:10", "14:00"),
        limit("later", 9, "14:59", "15:30"),
        limit("never", 3, "13:30", "17:00"));
    pass(Duration.ofMinutes(20));
    send(limit("grid", 7, "12:10", "14:00"), limit("never", 3, "12:00", "12:01"));

    assertThat(load("12:00", "17:00"))
        .containsExactly("12:00 0 - 0", "13:00 0 - 7", "14:00 0 - 9", "15:00 0 - 9", "16:00 0 - -");
    assertThat(status().limits()).extracting(TemporaryLimit::id).containsExactly("grid", "later");
    pass(Duration.ofHours(2));
    assertThat(load("12:00", "14:00")).containsExactly("12:00 0 - 0", "13:00 0 - 7");
    assertThat(status().limits()).extracting(TemporaryLimit::id).containsExactly("later");
  }

  @Test
  void stepsOfAnotherLengthLeaveNoGapAndNoOverlap() {
    policy("{'step':'15m','prices':1,'base_load':4}");
    pass(Duration.ofMinutes(30));
    policy("{'step':'1h','prices':1,'base_load':8}");
    pass(Duration.ofMinutes(70));
    policy("{'step':'30m','prices':1,'base_load':2}");

    assertThat(load("12:00", "14:30"))
        .containsExactly(
            "12:00 4 - -",
            "12:15 4 - -",
            "12:30 8 - -",
            "13:00 8 - -",
            "13:30 4 - -",
            "14:00 2 - -");
    List<LoadStep> all = steps(null, null);
    assertThat(all.subList(1, all.size()))
        .zipSatisfy(
            all.subList(0, all.size() - 1),
            (step, before) -> assertThat(step.start()).isEqualTo(before.end()));
  }

  @Test
  void rangeIsTheLastDayAndThePlanUnlessItIsGiven() {
    assertThatThrownBy(() -> steps(null, null)).hasMessageContaining("not live");
    policy("{'step':'1h','prices':1,'horizon':'3d'}");
    pass(Duration.ofDays(2));
    Instant now = clock.instant();

    assertThat(steps(null, null))
        .hasSize(24 + 72)
        .first()
        .extracting(LoadStep::start)
        .isEqualTo(now.minus(Duration.ofDays(1)));
    assertThat(steps(null, now.minusSeconds(3600))).hasSize(24);
    assertThat(steps(now.minusSeconds(1), now.plusSeconds(1))).hasSize(2);
    assertThat(steps(now.plus(Duration.ofDays(9)), null)).isEmpty();
    assertThatThrownBy(() -> steps(now, now)).hasMessageContainingAll("to: ", "is not after from");
    livePolicies.remove(tenant, fleet);
    assertThat(steps(Instant.EPOCH, null)).hasSize(48);
    clock.pass(Duration.ofDays(89));
    assertThat(steps(Instant.EPOCH, now)).hasSize(24);
  }

  @Test
  void rangeOfTooManyStepsIsRefusedWithTheTimeAtWhichToSplitIt() {
    policy("{'step':'1m','prices':1,'horizon':'8d'}");
    pass(Duration.ofDays(7));
    pass(Duration.ofDays(7));
    Instant split = time("12:00").plusSeconds(60 * 30_000);

    assertThatThrownBy(() -> steps(Instant.EPOCH, null))
        .hasMessageContainingAll("30,000 steps", "to=" + split);
    assertThat(steps(Instant.EPOCH, split)).hasSize(30_000);
  }

  @Test
  void carShowsItsChargersStateAndTheRevisionToConfirm() {
    policy("{'prices':1}");
    send(arrive("a", "18:00", 20, ""));
    assertThat(car("a", null)).containsOnlyKeys("id", "runs");
    send(update("a", "'status':'offline'"));
    assertThat(car("a", null)).containsEntry("charger", "offline").doesNotContainKey("revision");

    policy("{'prices':1,'confirm':true}");
    send(arrive("b", "18:00", 20, ""));
    long sent = status().revision();
    send(arrive("c", "18:00", 20, ""));
    assertThat(car("b", null)).containsEntry("charger", "waiting");
    assertThat(number(car("b", null), "revision")).isEqualTo((double) sent);
    send(update("b", "'applied':" + sent));
    assertThat(car("b", null)).containsEntry("charger", "ok");
  }
}
