package org.flexhedra.service.accounts;

import java.time.Clock;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.service.Ids;
import org.flexhedra.service.Slice;
import org.flexhedra.service.Transactions;

/** Manages tenants and their keys. The admin manages all, and a tenant its own solver and keys. */
public final class Tenants {
  private static final int MOST_KEYS = 20;
  private final TenantStore tenants;
  private final ApiKeyStore keys;
  private final AuditStore audit;
  private final Transactions transactions;
  private final Solvers solvers;
  private final Clock clock;

  public Tenants(
      TenantStore tenants,
      ApiKeyStore keys,
      AuditStore audit,
      Transactions transactions,
      Solvers solvers,
      Clock clock) {
    this.audit = audit;
    this.transactions = transactions;
    this.tenants = tenants;
    this.keys = keys;
    this.solvers = solvers;
    this.clock = clock;
  }

  /** Makes a tenant with its first key. */
  public UUID create(Caller caller, TenantChange values, String key) {
    caller.requireAdmin();
    String name =
        values
            .name()
            .orElseThrow(() -> new InvalidInputException("The tenant has no name. Add one."));
    return add(caller, changed(usual(UUID.randomUUID(), name), values), key).id();
  }

  /** One of the service's own tenants. If it is new, nobody is told its first key. */
  public Tenant findOrCreate(UUID id, String name, String actor) {
    return tenants
        .get(id)
        .orElseGet(() -> add(new Caller(null, actor), usual(id, name), Secrets.random()));
  }

  private Tenant usual(UUID id, String name) {
    return new Tenant(id, name, Solvers.DEFAULT, TenantLimits.USUAL, clock.instant());
  }

  private Tenant add(Caller caller, Tenant tenant, String key) {
    ApiKey first = keyOf(tenant, key);
    audited(
        caller,
        AuditEntry.Action.TENANT_CREATED,
        tenant,
        () -> {
          tenants.add(tenant, first);
          return AuditEntry.changes(null, tenant) + ", key " + first.id();
        });
    return tenant;
  }

  public List<Tenant> list(Caller caller, Slice slice) {
    caller.requireAdmin();
    return tenants.list(slice);
  }

  /** A tenant that the caller may manage. */
  public Tenant find(Caller caller, String id) {
    return Ids.find(
        "tenant",
        id,
        wanted ->
            tenants
                .get(wanted)
                .filter(tenant -> caller.isAdmin() || caller.tenant().id().equals(wanted)));
  }

  public Tenant change(Caller caller, String id, TenantChange change) {
    UUID found = find(caller, id).id();
    if (change.needsAdmin() && !caller.isAdmin()) {
      throw new InvalidInputException(
          "Only the admin sets a tenant's name and its limits, such as max_sessions and"
              + " max_seconds. Send the solver alone.");
    }
    return transactions
        .atomically(
            () ->
                tenants.change(
                    found,
                    before -> {
                      Tenant after = changed(before, change);
                      if (!after.equals(before)) {
                        audited(
                            caller,
                            AuditEntry.Action.TENANT_CHANGED,
                            after,
                            () -> AuditEntry.changes(before, after));
                      }
                      return after;
                    }))
        .orElseThrow(() -> Ids.notFound("tenant"));
  }

  /** Deletes a tenant with its fleets and plans. */
  public void remove(Caller caller, String id) {
    Tenant tenant = find(caller, id);
    caller.requireAdmin();
    audited(
        caller,
        AuditEntry.Action.TENANT_DELETED,
        tenant,
        () -> {
          tenants.remove(tenant.id());
          return "";
        });
  }

  public List<ApiKey> keys(Caller caller, String id) {
    return keys.of(find(caller, id).id());
  }

  /** Gives a tenant one more key, and returns that key's id. */
  public UUID addKey(Caller caller, String id, String key) {
    Tenant tenant = find(caller, id);
    if (keys.of(tenant.id()).size() >= MOST_KEYS) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT, "A tenant has at most " + MOST_KEYS + " keys. Revoke one.");
    }
    ApiKey added = keyOf(tenant, key);
    audited(
        caller,
        AuditEntry.Action.KEY_ADDED,
        tenant,
        () -> {
          keys.add(added);
          return "key " + added.id();
        });
    return added.id();
  }

  public void revokeKey(Caller caller, String id, String keyId) {
    Tenant tenant = find(caller, id);
    if (!caller.isAdmin()
        && keys.of(tenant.id()).stream()
            .allMatch(own -> own.id().toString().equalsIgnoreCase(keyId))) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "This is the tenant's last key. Add another first, or ask the admin.");
    }
    audited(
        caller,
        AuditEntry.Action.KEY_REVOKED,
        tenant,
        () ->
            "key "
                + Ids.parse(keyId)
                    .filter(wanted -> keys.revoke(tenant.id(), wanted))
                    .orElseThrow(() -> Ids.notFound("key")));
  }

  /** Who changed what, the newest first. */
  public List<AuditEntry> auditLog(Caller caller, Slice slice) {
    caller.requireAdmin();
    return audit.list(slice);
  }

  /** Makes a change, which returns its detail, together with its entry. */
  private void audited(
      Caller caller, AuditEntry.Action action, Tenant tenant, Supplier<String> change) {
    transactions.atomically(
        () -> {
          audit.add(
              new AuditEntry(
                  clock.instant(),
                  caller.name(),
                  action,
                  tenant.id(),
                  tenant.name(),
                  change.get()));
          return action;
        });
  }

  private ApiKey keyOf(Tenant tenant, String key) {
    return new ApiKey(UUID.randomUUID(), tenant.id(), Secrets.hash(key), clock.instant());
  }

  private Tenant changed(Tenant tenant, TenantChange change) {
    return new Tenant(
        tenant.id(),
        change.name().orElse(tenant.name()),
        change.solver().map(name -> solvers.named(name).name()).orElse(tenant.solver()),
        change.limits().apply(tenant.limits()),
        tenant.createdAt());
  }
}
