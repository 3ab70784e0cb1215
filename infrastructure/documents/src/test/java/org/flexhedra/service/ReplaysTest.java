package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.application.Planner;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.plans.JobKind;
import org.flexhedra.service.plans.JobWork;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.Replays;
import org.junit.jupiter.api.Test;

/**
 * Replays and sizings as jobs. In the log, a car waits for the cheap hour, in which another comes
 * unforeseen.
 */
class ReplaysTest extends InMemoryLive {
  private static final ListPage ALL = new ListPage(0, 100);
  private static final String LOG =
      HEADER
          + "early,2026-01-08T18:00,2026-01-08T20:00,10,10\n"
          + "late,2026-01-08T19:00,2026-01-08T20:00,6,10\n";
  private static final String PRICES =
      "'prices': [{'time': '2026-01-08T18:00', 'value': 0.3}, {'time': '2026-01-08T19:00', 'value':"
          + " 0.1}]";

  private final Replays replays = replayJobs.replays();
  private final Replays sizings = replayJobs.sizings();

  private String submit(Replays jobs, String fields) {
    return jobs.submit(tenant, fleet, options("{" + fields + "}"), "").toString();
  }

  private String summary(Replays jobs, String id) {
    workers.work();
    PlanJob job = jobs.find(tenant, id);
    assertThat(job.error()).isNull();
    return job.summary().replaceAll("\\s+", " ").replace('"', '\'');
  }

  @Test
  void historyIsReplayedInPlaceOfTheSessions() {
    fleets.replaceSessions(tenant, fleet, file(ONE_CAR), options("{}"));
    fleets.replaceHistory(tenant, fleet, file(LOG), options("{}"));
    String id = submit(replays, PRICES + ", 'limit': 12");
    String summary = summary(replays, id);

    assertThat(summary)
        .contains(
            "'uncontrolled': { 'cost': 3.6,",
            "'unserved_kwh': 4,",
            "'perfect_foresight': { 'cost': 2.4,");
    assertThat(replays.results().report(tenant, id))
        .contains("A replay of 2 sessions", "The fleet&#39;s history");
    assertThat(replays.results().rows(tenant, id, "months.csv", Optional.empty(), ALL).get(0))
        .containsEntry("month", "2026-01")
        .containsEntry("strategy", "uncontrolled");
    assertThat(replays.results().rows(tenant, id, "shortfall_prices.csv", Optional.empty(), ALL))
        .isEmpty();
    assertRefused(ErrorKind.NOT_FOUND, "no such sizing", () -> sizings.find(tenant, id));
    assertThat(plans.list(tenant, Optional.empty(), ALL)).isEmpty();
  }

  @Test
  void sessionsAreSizedAsTheyWereWhenAskedFor() {
    fleets.replaceSessions(tenant, fleet, file(LOG), options("{}"));
    String id = submit(sizings, PRICES + ", 'missing': '10%', 'limit': 3");
    fleets.replaceSessions(tenant, fleet, file(ONE_CAR), options("{}"));
    String summary = summary(sizings, id);

    assertThat(summary)
        .contains("'limit_kw': 14.4, 'foresight_limit_kw': 7.2,", "`limit` has no effect");
    assertThat(sizings.results().rows(tenant, id, "limits.csv", Optional.empty(), ALL))
        .first()
        .extracting(row -> ((Number) row.get("limit_kw")).doubleValue())
        .isEqualTo(7.2);
  }

  @Test
  void feedGivesThePricesOfTheLogsTime() {
    fleets.replaceHistory(tenant, fleet, file(LOG), options("{}"));
    String summary =
        summary(
            sizings,
            submit(
                sizings,
                "'prices': {'feed': 'hourly', 'area': 'x'}, 'hard_limit': true, 'missing': '0%'"));

    assertThat(summary)
        .contains("'limit_kw': 8, 'foresight", "'currency': 'EUR'")
        .doesNotContain("'cost': 0,");
  }

  @Test
  void whatCannotWorkIsRefusedWithTheWayOut() {
    assertRefused(ErrorKind.CONFLICT, "Upload a log", () -> submit(replays, ""));
    fleets.replaceHistory(tenant, fleet, file(LOG), options("{}"));
    assertRefused(
        ErrorKind.INVALID_INPUT, "`missing` 120%", () -> submit(sizings, "'missing': '120%'"));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "is the log that is replayed",
        () -> submit(replays, "'history': 'fleet'"));
    assertRefused(
        ErrorKind.INVALID_INPUT, "`faults`", () -> submit(replays, "'faults': 'asleep=5%'"));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "2026-01-08",
        () -> submit(replays, PRICES.replace("01-08", "01-09")));

    String orphan = submit(sizings, "");
    fleets.removeHistory(tenant, fleet);
    workers.work();
    assertThat(sizings.find(tenant, orphan).error()).contains("neither a history nor sessions");
  }

  @Test
  void jobsTellTheirProgressAndEndWithTheTenantsTime() {
    fleets.replaceHistory(tenant, fleet, file(LOG), options("{}"));
    for (Replays jobs : List.of(replays, sizings)) {
      PlanJob job = jobs.find(tenant, submit(jobs, PRICES));
      byte[] request = requests.toJson(jobs.results().request(tenant, job.id().toString()));
      JobWork.Task task = replayWork(jobs.kind(), memory).read(job, request);
      List<Double> shares = new ArrayList<>();
      task.run(tenant, Planner.standard(), (stage, share) -> shares.add(share));

      assertThat(shares).anyMatch(share -> share > 0 && share < 1).endsWith(1.0);
      assertRefused(
          ErrorKind.TOO_LARGE,
          "Replay fewer days",
          () ->
              task.run(
                  tenant, Planner.standard(), (stage, share) -> clock.pass(Duration.ofMinutes(6))));
    }
  }

  @Test
  void logThatTheMemoryCannotHoldIsNotLoaded() {
    String rows =
        IntStream.range(0, 3000)
            .mapToObj(car -> car + ",2026-01-08T18:00,2026-01-08T20:00,1,10\n")
            .collect(Collectors.joining());
    fleets.replaceSessions(tenant, fleet, file(HEADER + rows), options("{}"));
    PlanJob job = replays.find(tenant, submit(replays, ""));
    byte[] request = requests.toJson(options("{'zone': 'UTC'}"));

    assertRefused(
        ErrorKind.TOO_LARGE,
        "This replay would take",
        () -> replayWork(JobKind.REPLAY, new MemoryBudget(1 << 20)).read(job, request));
    assertThat(replayWork(JobKind.REPLAY, memory).read(job, request).bytes())
        .isGreaterThan(MemoryNeeds.ofSessions(3000));
  }
}
