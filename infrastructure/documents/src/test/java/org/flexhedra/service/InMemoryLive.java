package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.formats.internal.live.EventReader;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.live.LiveEvents;
import org.flexhedra.service.live.LivePlanner;
import org.flexhedra.service.live.LivePolicies;
import org.flexhedra.service.live.LivePrices;
import org.flexhedra.service.live.LiveQueries;
import org.flexhedra.service.live.LiveStatus;
import org.flexhedra.service.live.LiveWorkers;

/** One live fleet on storage in memory, whose work is done on the test's thread when it says so. */
abstract class InMemoryLive extends InMemory {
  final LivePrices livePrices = new LivePrices(prices, storage.liveFeeds(), clock);
  final LiveEvents events = new LiveEvents(fleets, storage.live(), policies, clock);
  final LiveQueries questions =
      new LiveQueries(fleets, storage.live(), policies, liveDocuments, clock);
  final LivePolicies livePolicies =
      new LivePolicies(
          fleets,
          storage.fleets(),
          storage.live(),
          policies,
          liveSessions,
          livePrices,
          newPlanner(),
          storage.transactions(),
          requests,
          liveDocuments,
          clock);
  final Tenant tenant = tenant(TenantLimits.USUAL);
  String fleet = fleets.create(tenant, "Depot").toString();
  LiveWorkers replica = newReplica();

  LivePlanner newPlanner() {
    return new LivePlanner(
        storage.live(),
        storage.liveQueue(),
        policies,
        livePrices,
        storage.tenants(),
        storage.fleets(),
        Solvers.installed(),
        new MemoryBudget(1L << 30),
        1 << 28,
        liveDocuments,
        clock);
  }

  /** One that has nothing in its memory. */
  LiveWorkers newReplica() {
    return new LiveWorkers(storage.liveQueue(), newPlanner(), Runnable::run, clock);
  }

  /** Sets a policy, with apostrophes for quotes, and plans. */
  void policy(String json) {
    livePolicies.set(tenant, fleet, options(json));
    replica.tick();
  }

  void accept(String... each) {
    events.accept(tenant, fleet, eventsIn("[" + String.join(",", each) + "]"));
  }

  /** A JSON array of events, with apostrophes for quotes. */
  static LiveEvents.Undecoded eventsIn(String json) {
    return (zone, now) ->
        EventReader.read(json.replace('\'', '"').getBytes(StandardCharsets.UTF_8), zone, now);
  }

  /** Sends events, plans, and returns the cars that changed. */
  List<String> send(String... each) {
    return changedBy(() -> accept(each));
  }

  List<String> pass(Duration time) {
    return changedBy(() -> clock.pass(time));
  }

  List<String> changedBy(Runnable action) {
    long before = status().revision();
    action.run();
    replica.tick();
    if (status().pending() > 0) {
      // The first round has only lowered some cars.
      replica.tick();
    }
    assertThat(status().pending()).isZero();
    return questions.changed(tenant, fleet, before, status().revision());
  }

  LiveStatus status() {
    return questions.status(tenant, fleet);
  }

  /** Each alert's kind and id. */
  List<String> alerts() {
    return status().alerts().items().stream()
        .map(alert -> Names.ofState(alert.kind()) + " " + alert.id())
        .toList();
  }

  Map<String, Object> summary() {
    return JsonTree.read(status().summary().getBytes(StandardCharsets.UTF_8));
  }

  /** A car as the API shows it. */
  Map<String, Object> car(String id, String version) {
    return JsonTree.read(
        questions
            .car(tenant, fleet, id, Optional.ofNullable(version))
            .getBytes(StandardCharsets.UTF_8));
  }

  /** The value at a path of keys and indices. */
  static Object at(Object tree, Object... path) {
    Object value = tree;
    for (Object step : path) {
      value =
          step instanceof Integer index
              ? ((List<?>) value).get(index)
              : ((Map<?, ?>) value).get(step);
    }
    return value;
  }

  static double number(Object tree, Object... path) {
    return Double.parseDouble(at(tree, path).toString());
  }

  List<Run> runs(String id) {
    return ((List<?>) car(id, null).get("runs"))
        .stream()
            .map(
                run ->
                    new Run(
                        OffsetDateTime.parse(at(run, "start").toString()).toInstant(),
                        OffsetDateTime.parse(at(run, "end").toString()).toInstant(),
                        number(run, "power_kw")))
            .toList();
  }

  /** A time on the clock's first day. */
  static Instant time(String clockTime) {
    return Instant.parse("2026-01-15T" + clockTime + ":00Z");
  }

  /** An event's field for such a time. */
  static String dated(String clockTime) {
    return ",'time':'" + time(clockTime) + "'";
  }

  static Run run(String start, String end, double kw) {
    return new Run(time(start), time(end), kw);
  }

  static String arrive(String id, String departure, double kwh, String more) {
    return "{'type':'arrive','id':'%s','departure':'%s','energy_kwh':%s,'max_power_kw':10%s}"
        .formatted(id, time(departure), kwh, more);
  }

  static String update(String id, String fields) {
    return "{'type':'update','id':'%s',%s}".formatted(id, fields);
  }

  static String leave(String id, String more) {
    return "{'type':'leave','id':'%s'%s}".formatted(id, more);
  }

  /** A price for each hour from noon. The last holds to the end of the next day. */
  static String hourly(double... prices) {
    return IntStream.range(0, 60)
        .mapToObj(
            hour ->
                "{'time':'%s','value':%s}"
                    .formatted(
                        time("12:00").plusSeconds(3600L * hour),
                        prices[Math.min(hour, prices.length - 1)]))
        .collect(Collectors.joining(",", "'prices':[", "]"));
  }
}
