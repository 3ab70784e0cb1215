package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.fleets.FleetDocuments;
import org.flexhedra.service.fleets.FleetQueries;
import org.junit.jupiter.api.Test;

/** A fleet's aggregate, bounds and check, within the limits of its site. */
class SiteQuestionsTest extends InMemoryLive {
  private static final String FIRST_HOUR = "'to': '2026-01-15T13:00Z'";
  private static final String ROW = "'circuits': [{'circuit': 'row', 'limit_kw': 4}]";

  private final FleetQueries asked = new FleetQueries(fleets, memory, requests, fleetDocuments);

  private static Map<String, Object> json(FleetQueries.Answer answer) {
    try (InputStream file = answer.json()) {
      return JsonTree.read(file.readAllBytes());
    } catch (IOException lost) {
      throw new UncheckedIOException(lost);
    }
  }

  private double mostKwh(String fields, boolean byPolicy) {
    return number(
        json(asked.bounds(tenant, fleet, options("{" + FIRST_HOUR + fields + "}"), byPolicy)),
        "max_kwh");
  }

  private Object canFollow(String fields, boolean byPolicy) {
    String signal =
        "'signal': [{'time': '2026-01-15T12:00Z', 'value': 10}, {'time': '2026-01-15T14:00Z',"
            + " 'value': 0}]";
    return json(asked.check(tenant, fleet, options("{" + signal + fields + "}"), byPolicy))
        .get("can_follow");
  }

  private void twoCars() {
    fleets.replaceSessions(
        tenant,
        fleet,
        file(
            HEADER.replace("\n", ",circuit\n")
                + "a,2026-01-15T12:00,2026-01-15T16:00,10,10,row\n"
                + "b,2026-01-15T12:00,2026-01-15T16:00,10,10,\n"),
        options("{}"));
  }

  @Test
  void statedLimitsBindAndWithoutThemNothingChanges() {
    twoCars();
    assertThat(mostKwh("", false)).isEqualTo(20);
    assertThat(mostKwh(", " + ROW, false)).isEqualTo(14);
    assertThat(mostKwh(", 'limit': 9, 'base_load': 2", false)).isEqualTo(7);
    assertThat(canFollow("", false)).isEqualTo(true);
    assertThat(canFollow(", 'limit': 11", false)).isEqualTo(true);
    assertThat(canFollow(", " + ROW, false)).isEqualTo(false);
    assertThat(number(json(asked.aggregate(tenant, fleet, options("{}"), false)), "version"))
        .isEqualTo(1);
    assertThat(
            number(json(asked.aggregate(tenant, fleet, options("{'limit': 9}"), false)), "version"))
        .isEqualTo(2);
    assertRefused(ErrorKind.NO_PLAN, "`limit`", () -> mostKwh(", 'limit': 4", false));
    assertRefused(ErrorKind.CONFLICT, "not live", () -> mostKwh("", true));
  }

  @Test
  void liveFleetsLimitsCountOnlyWhenAskedForAndAreNeverLeftOutSilently() {
    twoCars();
    policy("{'prices': 0.2, 'limit': 13, 'base_load': 1, 'headroom_kw': 1, " + ROW + "}");
    assertThat(mostKwh("", false)).isEqualTo(20);
    for (FleetQueries.Answer answer :
        List.of(
            asked.aggregate(tenant, fleet, options("{}"), false),
            asked.check(tenant, fleet, options("{'signal': 5}"), false))) {
      assertThat(answer.warnings()).anyMatch(warning -> warning.contains("by_policy=true"));
    }
    assertThat(asked.aggregate(tenant, fleet, options("{}"), true).warnings()).isEmpty();
    assertThat(mostKwh("", true)).isEqualTo(11);
    assertThat(canFollow("", true)).isEqualTo(false);

    send("{'type': 'limit', 'id': 'grid', 'limit_kw': 5, 'end': '2026-01-15T13:00Z'}");
    assertThat(mostKwh("", true)).isEqualTo(3);
    assertRefused(
        ErrorKind.INVALID_INPUT, "Leave out `limit` here", () -> mostKwh(", 'limit': 50", true));
  }

  @Test
  void whatAPolicyHasAndAnAggregateCannotHoldIsWarnedOf() {
    twoCars();
    policy("{'prices': 0.2, 'step': '1h', 'margin': '30m', " + ROW + "}");
    assertThat(asked.aggregate(tenant, fleet, options("{'step': '2h'}"), true).warnings())
        .singleElement()
        .asString()
        .contains("policy's `margin`");
    assertThat(asked.aggregate(tenant, fleet, options("{}"), true).warnings())
        .hasSize(2)
        .last()
        .asString()
        .contains("coarser steps");
  }

  @Test
  void searchWithinASitesLimitsEndsWithTheTenantsTime() {
    Tenant hurried = tenant(new TenantLimits(10, 1, 1, 1, null));
    String van = fleet(hurried, ONE_CAR);
    FleetDocuments endless =
        (FleetDocuments)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {FleetDocuments.class},
                (self, method, arguments) -> {
                  Deadline giveUp = Deadline.after(Duration.ofMinutes(1), System::nanoTime);
                  while (!giveUp.passed()) {
                    LockSupport.parkNanos(giveUp.remaining().toNanos());
                  }
                  return method.invoke(fleetDocuments, arguments);
                });
    FleetQueries slow = new FleetQueries(fleets, memory, requests, endless);
    assertRefused(
        ErrorKind.TOO_LARGE,
        "not ready after this tenant's 1 s",
        () -> slow.check(hurried, van, options("{'signal': 1, 'limit': 50}"), false));
    assertThat(Thread.currentThread().isInterrupted()).isFalse();
  }
}
