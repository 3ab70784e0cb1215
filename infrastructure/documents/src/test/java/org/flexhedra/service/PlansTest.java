package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.plans.PlanDocuments;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanState;
import org.junit.jupiter.api.Test;

class PlansTest extends InMemory {
  private static final String ON_THE_FEED = "{'prices': {'feed': 'hourly', 'area': 'x'}}";
  private final Tenant tenant = tenant(new TenantLimits(10, 1, 1, 60, null));
  private final String fleet = fleet(tenant, ONE_CAR);

  private String submit(String request) {
    return plans.submit(tenant, fleet, options(request), "").toString();
  }

  private PlanJob run(String request) {
    String id = submit(request);
    workers.work();
    return plans.find(tenant, id);
  }

  @Test
  void planKeepsTheSessionsAndTheZoneThatItWasAskedIn() {
    String id = submit("{'start': '2026-01-15T18:00', 'step': '1h'}");
    assertRefused(ErrorKind.CONFLICT, "is queued", () -> results.open(tenant, id, "schedules.csv"));
    fleets.replaceSessions(
        tenant, fleet, file(ONE_CAR.replace("van", "bus")), options("{'zone': 'Asia/Tokyo'}"));
    workers.work();
    assertThat(results.rows(tenant, id, "schedules.csv", Optional.of("van"), new ListPage(0, 9)))
        .containsExactly(
            Map.of(
                "id",
                "van",
                "start",
                "2026-01-15T18:00:00Z",
                "end",
                "2026-01-15T22:00:00Z",
                "power_kw",
                new BigDecimal("2.5"),
                "energy_kwh",
                new BigDecimal("10")));
  }

  @Test
  void whatCannotWorkIsRefusedAtOnce() {
    assertRefused(ErrorKind.INVALID_INPUT, "tenant's own", () -> submit("{'solver': 'clarabel'}"));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "Available: hourly",
        () -> submit("{'prices': {'feed': 'other'}}"));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "`end`",
        () -> submit("{'prices': [{'time': '2026-01-15T18:00', 'value': 1}]}"));
    assertRefused(
        ErrorKind.CONFLICT,
        "no sessions",
        () -> plans.submit(tenant, fleets.create(tenant, "Empty").toString(), options("{}"), ""));
    submit("{}");
    assertRefused(ErrorKind.BUSY, "waiting", () -> submit("{}"));
  }

  @Test
  void feedIsAskedOnceAndSetsTheStep() {
    run(ON_THE_FEED);
    assertThat(run(ON_THE_FEED).summary()).contains("\"cost\": 1.8", "\"steps\": 4", "\"EUR\"");
    assertThat(fetched).hasSize(1);
  }

  @Test
  void refusalFailsThePlanInTheTermsOfARequest() {
    whileFetching =
        () -> {
          throw new InvalidInputException("Set " + Option.HARD_LIMIT + ".");
        };
    assertThat(run(ON_THE_FEED))
        .extracting(PlanJob::state, PlanJob::error)
        .containsExactly(PlanState.FAILED, "Set `hard_limit`.");
  }

  @Test
  void planIsTriedAgainAfterTheStorageWasDown() {
    whileFetching =
        () -> {
          throw new StorageDownException(new IOException());
        };
    PlanJob plan = run(ON_THE_FEED);
    whileFetching = () -> {};
    storage.queue().recover(Duration.ZERO);
    workers.work();
    assertThat(plans.find(tenant, plan.id().toString()).attempt()).isEqualTo(2);
    assertThat(outcomes).containsExactly("released", "done");
  }

  @Test
  void planThatIsCancelledWhileItRunsGivesNoResult() {
    String id = submit(ON_THE_FEED);
    whileFetching = () -> plans.cancel(tenant, id);
    workers.work();
    assertThat(outcomes).containsExactly("dropped");
    assertRefused(
        ErrorKind.CONFLICT, "is cancelled", () -> results.open(tenant, id, "summary.json"));
  }

  /**
   * The van takes 2.5 kW of its 10 throughout. It can catch up until the last hour, and draws its
   * last kWh then.
   */
  @Test
  void finishedPlanTellsWhatItCanDeliver() {
    String id = run("{'step': '1h'}").id().toString();
    PlanDocuments.Table table = results.flexibility(tenant, id, options("{'duration': '30m'}"));

    assertThat(table.warnings()).singleElement().asString().contains("whole steps of 1h");
    assertThat(results.rows(table, new ListPage(0, 9)))
        .extracting(row -> row.get("cut_kw") + " " + row.get("raise_kw"))
        .containsExactly("2.5 7.5", "2.5 5", "2.5 2.5", "0 0");
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "`block`",
        () -> results.flexibility(tenant, id, options("{'block': '1s'}")));
    assertRefused(
        ErrorKind.TOO_LARGE,
        "time ran out",
        () ->
            planDocuments.flexibility(
                name -> results.open(tenant, id, name),
                name -> true,
                options("{}"),
                Duration.ZERO));
  }
}
