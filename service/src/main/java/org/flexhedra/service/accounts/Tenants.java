package org.flexhedra.service.accounts;

import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.service.Ids;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.Transactions;
import org.jspecify.annotations.Nullable;

/**
 * Creates, changes and deletes tenants (the customers' accounts) and their API keys, for the API
 * and the web pages. The admin may manage every tenant, and a tenant only its own solver and keys.
 * Each change is written to the audit log.
 */
public final class Tenants {
  private static final int MOST_KEYS = 20;
  private static final ListPage ALL = new ListPage(0, Integer.MAX_VALUE);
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
    ApiKey first = ApiKey.of(key, tenant.id(), "First key", clock.instant());
    return transactions.atomically(
        () -> {
          tenants.add(tenant, first);
          log(
              caller,
              AuditEntry.Action.TENANT_CREATED,
              tenant,
              AuditEntry.changes(null, tenant) + ", " + first.asDetail());
          return tenant;
        });
  }

  public List<Tenant> list(Caller caller, ListPage slice) {
    caller.requireAdmin();
    return tenants.list(slice);
  }

  /** The tenants that have a text in their name, in any case, or at the start of their id. */
  public List<Tenant> search(Caller caller, String text, ListPage slice) {
    // Not left to the database, whose locale may know the cases of ASCII only.
    String wanted = text.toLowerCase(Locale.ROOT);
    return text.isEmpty()
        ? list(caller, slice)
        : slice.of(
            list(caller, ALL).stream()
                .filter(
                    tenant ->
                        tenant.name().toLowerCase(Locale.ROOT).contains(wanted)
                            || tenant.id().toString().startsWith(wanted)));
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
                        log(
                            caller,
                            AuditEntry.Action.TENANT_CHANGED,
                            after,
                            AuditEntry.changes(before, after));
                      }
                      return after;
                    }))
        .orElseThrow(() -> Ids.notFound("tenant"));
  }

  /** Deletes a tenant with its fleets and plans. */
  public void remove(Caller caller, String id) {
    Tenant tenant = find(caller, id);
    caller.requireAdmin();
    transactions.atomically(
        () -> {
          tenants.remove(tenant.id());
          log(caller, AuditEntry.Action.TENANT_DELETED, tenant, "");
          return tenant;
        });
  }

  public List<ApiKey> keys(Caller caller, String id) {
    return keys.of(find(caller, id).id());
  }

  /** Gives a tenant one more key, and returns that key's id. */
  public UUID addKey(Caller caller, String id, String key, @Nullable String name) {
    Tenant tenant = find(caller, id);
    ApiKey added = ApiKey.of(key, tenant.id(), name, clock.instant());
    changeKeys(
        tenant,
        present -> {
          if (present.size() >= MOST_KEYS) {
            throw new InvalidInputException(
                ErrorKind.CONFLICT, "A tenant has at most " + MOST_KEYS + " keys. Revoke one.");
          }
          keys.add(added);
          log(caller, AuditEntry.Action.KEY_ADDED, tenant, added.asDetail());
        });
    return added.id();
  }

  public void revokeKey(Caller caller, String id, String keyId) {
    Tenant tenant = find(caller, id);
    changeKeys(
        tenant,
        present -> {
          ApiKey key = revocable(caller, present, keyId);
          keys.revoke(tenant.id(), key.id());
          log(caller, AuditEntry.Action.KEY_REVOKED, tenant, key.asDetail());
        });
  }

  /** One of a tenant's keys, if the caller may revoke it. Only the admin can revoke the last. */
  public static ApiKey revocable(Caller caller, List<ApiKey> keys, String keyId) {
    ApiKey key =
        Ids.find(
            "key",
            keyId,
            wanted -> keys.stream().filter(own -> own.id().equals(wanted)).findFirst());
    if (keys.size() == 1 && !caller.isAdmin()) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "This is the tenant's last key. Add another first, or ask the admin.");
    }
    return key;
  }

  /**
   * Holds the tenant, so that no other request changes the keys between their count and a change.
   */
  private void changeKeys(Tenant tenant, Consumer<List<ApiKey>> change) {
    UnaryOperator<Tenant> whileHeld =
        held -> {
          change.accept(keys.of(held.id()));
          return held;
        };
    if (transactions.atomically(() -> tenants.change(tenant.id(), whileHeld)).isEmpty()) {
      throw Ids.notFound("tenant");
    }
  }

  /** Who changed what, the newest first. */
  public List<AuditEntry> auditLog(Caller caller, ListPage slice) {
    caller.requireAdmin();
    return audit.list(slice);
  }

  /** Adds to the audit log. It belongs in the transaction of the change. */
  private void log(Caller caller, AuditEntry.Action action, Tenant tenant, String detail) {
    audit.add(
        new AuditEntry(clock.instant(), caller.name(), action, tenant.id(), tenant.name(), detail));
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
