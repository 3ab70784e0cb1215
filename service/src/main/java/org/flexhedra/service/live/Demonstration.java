package org.flexhedra.service.live;

import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.UUID;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.service.Ids;
import org.flexhedra.service.Transactions;
import org.flexhedra.service.accounts.Caller;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.accounts.Tenants;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.StoredFleet;

/**
 * Lets a visitor try live operation with no chargers and no data. It runs the made-up depot of
 * {@link DemonstrationSite} as a live fleet, in a tenant (a customer's account) of its own, and
 * sends the cars' arrivals and departures as time passes. It goes on until that fleet is stopped or
 * deleted.
 */
public final class Demonstration {
  /** The id of its fleet. */
  public static final UUID FLEET = idOf("fleet");

  private static final UUID TENANT = idOf("tenant");
  private static final Duration MADE_UP_PAST = Duration.ofHours(22);

  private final Tenants tenants;
  private final TenantStore tenantStore;
  private final FleetStore fleets;
  private final LivePolicies policies;
  private final LiveStore store;
  private final LivePlanner planner;
  private final Transactions transactions;
  private final Clock clock;

  public Demonstration(
      Tenants tenants,
      TenantStore tenantStore,
      FleetStore fleets,
      LivePolicies policies,
      LiveStore store,
      LivePlanner planner,
      Transactions transactions,
      Clock clock) {
    this.tenants = tenants;
    this.tenantStore = tenantStore;
    this.fleets = fleets;
    this.policies = policies;
    this.store = store;
    this.planner = planner;
    this.transactions = transactions;
    this.clock = clock;
  }

  private static UUID idOf(String what) {
    return UUID.nameUUIDFromBytes(
        ("flexhedra demonstration " + what).getBytes(StandardCharsets.UTF_8));
  }

  /**
   * Signs a visitor in as the demonstration's tenant. The first visit makes the tenant and starts
   * the depot. A depot that was stopped or deleted since stays so.
   */
  public Caller open(String visitor, ZoneId zone) {
    return new Caller(
        transactions.atomically(
            () -> {
              boolean isNew = tenantStore.get(TENANT).isEmpty();
              Tenant tenant = tenants.findOrCreate(TENANT, "Demonstration", visitor);
              if (isNew) {
                start(tenant, FLEET.toString(), zone);
              }
              return tenant;
            }),
        visitor);
  }

  /** Starts the depot, unless it is running. */
  public void start(Tenant tenant, String id, ZoneId zone) {
    if (!isDepot(tenant, id)) {
      throw Ids.notFound("demonstration");
    }
    if (isDeleted()) {
      // In one transaction, so that no worker plans the present before the past is there.
      transactions.atomically(
          () -> {
            fleets.add(
                new StoredFleet(FLEET, TENANT, "Demonstration depot", null, null, clock.instant()));
            policies.set(tenant, FLEET.toString(), DemonstrationSite.policy(zone));
            Instant then = clock.instant().minus(MADE_UP_PAST);
            store.addEvents(
                FLEET,
                DemonstrationSite.cars(then, clock.instant()).stream()
                    .map(car -> Event.arrived(car, then))
                    .toList());
            planner.plan(FLEET, Clock.fixed(then, zone));
            moveCars();
            planner.plan(FLEET);
            return tenant;
          });
    } else if (!isLive()) {
      policies.set(tenant, FLEET.toString(), DemonstrationSite.policy(zone));
      moveCars();
    }
  }

  /** Whether the depot's fleet is gone. */
  public boolean isDeleted() {
    return fleets.get(TENANT, FLEET).isEmpty();
  }

  private boolean isLive() {
    return store.get(FLEET).filter(LiveFleet::isLive).isPresent();
  }

  /**
   * Lets the cars come and go whose time has come. A departure that an operator has changed is kept
   * to.
   */
  public void moveCars() {
    if (!isLive()) {
      return;
    }
    Instant now = clock.instant();
    KnownCars known = new KnownCars(store, FLEET, null, now);
    store.addEvents(
        FLEET,
        Stream.concat(
                known
                    .present()
                    .filter(car -> car.facts().departureSecond() <= now.getEpochSecond())
                    .map(
                        car ->
                            Event.left(
                                car.id(), Instant.ofEpochSecond(car.facts().departureSecond()))),
                DemonstrationSite.cars(now, now).stream()
                    .filter(car -> !known.byId.containsKey(car.id()))
                    .map(car -> Event.arrived(car, car.arrival())))
            .toList());
  }

  /** Whether a tenant's fleet of this id is the depot, or was until it was deleted. */
  public static boolean isDepot(Tenant tenant, String id) {
    return tenant.id().equals(TENANT) && id.equals(FLEET.toString());
  }

  /** Whether a caller is the demonstration's tenant. */
  public static boolean isOpenTo(Caller caller) {
    return !caller.isAdmin() && caller.tenant().id().equals(TENANT);
  }
}
