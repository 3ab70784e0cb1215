package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.Transactions;
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.ApiKeyStore;
import org.flexhedra.service.accounts.AuditStore;
import org.flexhedra.service.accounts.IdempotencyStore;
import org.flexhedra.service.accounts.Secrets;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.fleets.Answers;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.Upload;
import org.flexhedra.service.fleets.UploadFacts;
import org.flexhedra.service.live.LiveFeedStore;
import org.flexhedra.service.live.LiveQueue;
import org.flexhedra.service.live.LiveStore;
import org.flexhedra.service.live.WebhookStore;
import org.flexhedra.service.plans.JobKind;
import org.flexhedra.service.plans.PlanFileStore;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanQueue;
import org.flexhedra.service.plans.PlanStore;
import org.flexhedra.service.prices.PriceStore;
import org.flexhedra.service.stations.StationStore;

/** One implementation of every storage port, and some things to store. */
public record Storage(
    TenantStore tenants,
    ApiKeyStore keys,
    IdempotencyStore repeats,
    FleetStore fleets,
    PlanStore plans,
    PlanFileStore files,
    PlanQueue queue,
    PriceStore prices,
    AuditStore audit,
    Transactions transactions,
    LiveStore live,
    LiveQueue liveQueue,
    LiveFeedStore liveFeeds,
    WebhookStore webhooks,
    StationStore stations) {
  static final ListPage ALL = new ListPage(0, 100);
  static final UploadFacts FACTS =
      new UploadFacts(
          2,
          "Europe/Berlin",
          "2026-01-15T19:00:00+01:00",
          "2026-01-15T23:00:00+01:00",
          3,
          1,
          "CSV",
          List.of("A warning."),
          List.of(new UploadFacts.SkippedRow(4, "there is no arrival")),
          new Answers("hash", List.of("circuit=Row"), Map.of("decimal", "comma")));
  private static final AtomicLong TICKS = new AtomicLong();

  /** Each is later than the one before. */
  static Instant nextTime() {
    return Instant.parse("2026-01-01T00:00:00Z").plusSeconds(TICKS.incrementAndGet());
  }

  static ApiKey keyOf(UUID tenantId) {
    return new ApiKey(
        UUID.randomUUID(),
        tenantId,
        Secrets.hash(Secrets.random()),
        nextTime(),
        "Bücher",
        "x-9Z",
        null);
  }

  static Session.Builder van(String id) {
    return Session.builder(id)
        .arrival(Instant.parse("2026-01-15T18:00:00Z"))
        .departure(Instant.parse("2026-01-15T22:00:00Z"))
        .energyKwh(0.1 + 0.2)
        .maxPowerKw(11);
  }

  Tenant tenant(int maxRunningPlans) {
    Tenant tenant =
        new Tenant(
            UUID.randomUUID(),
            "Nörth",
            "ojalgo",
            new TenantLimits(5, maxRunningPlans, 7, 8, 9, 10),
            nextTime());
    tenants.add(tenant, keyOf(tenant.id()));
    return tenant;
  }

  StoredFleet fleet(Tenant tenant) {
    StoredFleet fleet =
        new StoredFleet(UUID.randomUUID(), tenant.id(), "Vans", null, null, nextTime());
    fleets.add(fleet);
    return upload(fleet, new Upload(Fleet.of(van("a").build()), List.of(), List.of()));
  }

  StoredFleet upload(StoredFleet fleet, Upload upload) {
    return fleets.change(fleet.id(), old -> new FleetStore.Change(upload, FACTS)).orElseThrow();
  }

  PlanJob plan(Tenant tenant, StoredFleet fleet) {
    return plan(tenant, fleet, false);
  }

  PlanJob plan(Tenant tenant, StoredFleet fleet, boolean small) {
    PlanJob plan = PlanJob.queued(JobKind.PLAN, tenant, fleet, small, "request", nextTime());
    assertThat(plans.add(plan, new byte[] {'{', '}'}, 100)).isTrue();
    return plan;
  }

  PlanJob plan(Tenant tenant) {
    return plan(tenant, fleet(tenant));
  }

  PlanJob now(PlanJob plan) {
    return plans.get(plan.tenantId(), plan.id()).orElseThrow();
  }
}
