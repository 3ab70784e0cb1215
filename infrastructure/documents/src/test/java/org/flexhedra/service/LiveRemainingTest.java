package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.read.Input;
import org.flexhedra.service.fleets.FleetQueries;
import org.flexhedra.service.plans.PlanJob;
import org.junit.jupiter.api.Test;

/** Questions and plans of a live fleet count what its cars have already taken. */
class LiveRemainingTest extends InMemoryLive {
  private static final String EARLY_IS_CHEAP = hourly(0.1, 0.2, 0.3, 0.4);

  private final FleetQueries asked = new FleetQueries(fleets, memory, requests, fleetDocuments);

  private static byte[] bytes(FleetQueries.Answer answer) {
    try (InputStream file = answer.json()) {
      return file.readAllBytes();
    } catch (IOException lost) {
      throw new UncheckedIOException(lost);
    }
  }

  private void assertBounds(String question, double leastKwh, double mostKwh) {
    Object bounds = JsonTree.read(bytes(asked.bounds(tenant, fleet, options(question), false)));
    assertThat(new double[] {number(bounds, "min_kwh"), number(bounds, "max_kwh")})
        .containsExactly(new double[] {leastKwh, mostKwh}, within(1e-5));
  }

  private String canFollow(double kw) {
    return JsonTree.read(bytes(asked.check(tenant, fleet, options("{'signal':" + kw + "}"), false)))
        .get("can_follow")
        .toString();
  }

  private String submit(String request) {
    return plans.submit(tenant, fleet, options(request), "").toString();
  }

  private Map<String, Object> summaryOf(String plan) {
    workers.work();
    PlanJob job = plans.find(tenant, plan);
    assertThat(job.error()).isNull();
    return JsonTree.read(job.summary().getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void carWith29OfIts30KwhNeedsOne() {
    policy("{" + EARLY_IS_CHEAP + "}");
    send(arrive("a", "20:00", 30, ""));
    pass(Duration.ofHours(4));
    // The reading counts even before a round has taken it up.
    accept(update("a", "'charged_kwh':29"));
    assertBounds("{}", 1, 1);
    replica.tick();
    assertBounds("{'from':'2026-01-15T16:00Z'}", 1, 1);
    assertBounds("{'start':'2026-01-15T12:00Z','to':'2026-01-15T16:00Z'}", 0, 0);

    Aggregate aggregate =
        AggregateFile.read(
            Input.ofBytes(
                "The answer", bytes(asked.aggregate(tenant, fleet, options("{}"), false))));
    assertThat(aggregate.horizon().start()).isEqualTo(time("16:00"));
    assertThat(aggregate.leastKwh(step -> true)).isCloseTo(1, within(1e-6));
    assertThat(canFollow(0.25)).isEqualTo("true");
    assertThat(canFollow(30 / 8.0)).isEqualTo("false");

    // Its prices need not reach back to the arrival.
    Map<String, Object> plan =
        summaryOf(
            submit(
                "{'prices':[{'time':'2026-01-15T16:00Z','value':0.5},{'time':'2026-01-15T18:00Z','value':0.2}]}"));
    assertThat(number(plan, "energy_kwh")).isEqualTo(1);
    assertThat(number(plan, "cost")).isEqualTo(0.2);
    assertThat(plan.get("inputs").toString()).contains("still needed at 2026-01-15 16:00");
    assertThat(asked.sessions(tenant, fleet, options("{}"), new ListPage(0, 9)))
        .singleElement()
        .satisfies(row -> assertThat(number(row, "energy_kwh")).isEqualTo(30));
  }

  @Test
  void withNoMeterACarHasWhatItsScheduleGaveIt() {
    policy("{" + EARLY_IS_CHEAP + "}");
    send(
        arrive("range", "20:00", 30, ",'min_energy_kwh':20"),
        arrive("booked", "20:00", 5, ",'arrival':'2026-01-15T18:00Z'"));
    clock.pass(Duration.ofMinutes(45));
    assertBounds("{'to':'2026-01-15T18:00Z'}", 0, 22.5);
    assertBounds("{}", 12.5 + 5, 22.5 + 5);
  }

  @Test
  void carWithABatteryHasItsPresentStateOfCharge() {
    policy("{" + EARLY_IS_CHEAP + ",'efficiency':'80%'}");
    send(
        "{'type':'arrive','id':'a','departure':'2026-01-15T23:00Z','max_power_kw':10,'battery_kwh':40,'soc':20,'target_soc':70,'max_discharge_kw':10,'wear_per_kwh':9}");
    pass(Duration.ofHours(2));
    // Of the 20 kWh that it took, it has stored 16, and is at 60%.
    assertBounds("{}", 5, 20);
    String plan = submit("{'prices':0.2}");
    assertThat(number(summaryOf(plan), "energy_kwh")).isCloseTo(5, within(1e-4));
    List<Double> states =
        results.rows(tenant, plan, "planned.csv", Optional.empty(), new ListPage(0, 10)).stream()
            .map(row -> number(row, "soc"))
            .toList();
    assertThat(states)
        .singleElement()
        .satisfies(soc -> assertThat(soc).isCloseTo(60, within(1e-4)));

    // With no losses, a car that has given back 4 kWh more than it took is at 10%.
    clock.pass(Duration.ofMinutes(1));
    policy("{'prices':0.2,'efficiency':'100%','limit':0}");
    send(update("a", "'charged_kwh':-4"));
    assertBounds("{}", 24, 36);
  }

  @Test
  void carThatOutstaysTakesTheRestAtOnceAndOneThatHasGoneTakesNothing() {
    policy("{" + EARLY_IS_CHEAP + "}");
    fleets.replaceSessions(
        tenant,
        fleet,
        file(HEADER + "uploaded,2026-01-15T12:00,2026-01-15T12:30,5,10\n"),
        options("{}"));
    send(arrive("late", "13:00", 15, ""));
    assertBounds("{}", 15, 15);
    clock.now = time("13:00");
    assertBounds("{'to':'2026-01-15T13:30Z'}", 5, 5);
    assertBounds("{}", 5, 5);
    send(leave("late", ""));
    assertRefused(ErrorKind.CONFLICT, "no sessions", () -> assertBounds("{}", 0, 0));
  }

  @Test
  void planCountsWhatWasTakenWhileItWaitedAndKeepsTheRestOfAnEarlierOne() {
    policy("{" + EARLY_IS_CHEAP + "}");
    send(arrive("a", "20:00", 20, ""), arrive("b", "20:00", 20, ""));
    String first = submit("{" + EARLY_IS_CHEAP + "}");
    clock.pass(Duration.ofMinutes(6));
    send(leave("b", ""));
    assertThat(number(summaryOf(first), "energy_kwh")).isEqualTo(19);

    clock.pass(Duration.ofMinutes(6));
    Map<String, Object> second =
        summaryOf(submit("{" + EARLY_IS_CHEAP + ",'previous':'" + first + "'}"));
    assertThat(number(second, "energy_kwh")).isEqualTo(18);
    assertThat(number(second, "changed")).isZero();
  }
}
