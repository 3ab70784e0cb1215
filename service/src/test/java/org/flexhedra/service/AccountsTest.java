package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.Caller;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.service.accounts.Repeats;
import org.flexhedra.service.accounts.TenantChange;
import org.flexhedra.service.accounts.TenantLimits;
import org.junit.jupiter.api.Test;

class AccountsTest extends InMemory {
  private final Caller own = new Caller(tenant(TenantLimits.USUAL), "a user");
  private final String id = own.tenant().id().toString();

  @Test
  void tenantManagesItsOwnSolverAndNothingElse() {
    String other = tenant(TenantLimits.USUAL).id().toString();
    assertThat(
            tenants
                .change(
                    own,
                    id,
                    new TenantChange(Optional.empty(), Optional.of("OJALGO"), old -> old, false))
                .solver())
        .isEqualTo("ojalgo");
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "Only the admin",
        () ->
            tenants.change(
                own, id, new TenantChange(Optional.of("X"), Optional.empty(), old -> old, true)));
    assertRefused(ErrorKind.NOT_FOUND, "no such tenant", () -> tenants.addKey(own, other, "key"));
    assertRefused(ErrorKind.FORBIDDEN, "other kind", () -> tenants.remove(own, id));
    assertRefused(ErrorKind.FORBIDDEN, "other kind", () -> tenants.list(own, new Slice(0, 9)));
  }

  @Test
  void browserIsSignedInOnlyWhileItsKeyHolds() {
    UUID keyId = tenants.addKey(own, id, "second");
    assertThat(callers.signIn("wrong")).isEmpty();
    String token = callers.signIn("second").orElseThrow();
    assertThat(callers.withToken(token)).hasValue(new Caller(own.tenant(), "key " + keyId));
    assertThat(callers.withKey(token)).isEmpty();
    tenants.revokeKey(own, id, keyId.toString());
    assertThat(callers.withToken(token)).isEmpty();
  }

  @Test
  void tenantHasFromOneToTwentyKeys() {
    assertRefused(
        ErrorKind.CONFLICT,
        "last key",
        () -> tenants.revokeKey(own, id, tenants.keys(own, id).get(0).id().toString()));
    IntStream.range(1, 20).forEach(number -> tenants.addKey(own, id, "key " + number));
    assertRefused(ErrorKind.CONFLICT, "at most 20", () -> tenants.addKey(own, id, "one more"));
  }

  @Test
  void operatorsAdminKeyReplacesTheMadeOne() {
    String made = callers.firstAdminKey().orElseThrow();
    assertThat(callers.firstAdminKey()).isEmpty();
    assertThat(callers.withKey(made)).hasValue(Caller.ADMIN);
    Callers later = new Callers(storage.tenants(), storage.keys(), Optional.of("set"), clock);
    assertThat(List.of(later.withKey(made), later.withKey("set")))
        .containsExactly(Optional.empty(), Optional.of(Caller.ADMIN));
  }

  @Test
  void idempotencyKeyIsItsCallersOwnAndForOneRequest() {
    Repeats repeats = new Repeats(storage.repeats());
    UUID first = repeats.once(own, "k", "/a", new byte[1], UUID::randomUUID);
    assertThat(repeats.once(own, "k", "/a", new byte[1], UUID::randomUUID)).isEqualTo(first);
    assertThat(repeats.once(Caller.ADMIN, "k", "/a", new byte[1], UUID::randomUUID))
        .isNotEqualTo(first);
    assertRefused(
        ErrorKind.KEY_REUSED,
        "another request",
        () -> repeats.once(own, "k", "/b", new byte[1], UUID::randomUUID));
  }

  @Test
  void auditLogSaysWhoChangedWhatAndOutlivesTheTenant() {
    UUID key = tenants.addKey(own, id, "second");
    tenants.revokeKey(own, id, key.toString());
    TenantChange slower =
        new TenantChange(
            Optional.empty(),
            Optional.empty(),
            old -> new TenantLimits(1_000_000, 2, 250, 60, 5),
            true);
    tenants.change(Caller.ADMIN, id, slower);
    tenants.change(Caller.ADMIN, id, slower);
    assertRefused(
        ErrorKind.NOT_FOUND,
        "no such key",
        () -> tenants.revokeKey(Caller.ADMIN, id, key.toString()));
    tenants.remove(Caller.ADMIN, id);
    assertThat(tenants.auditLog(Caller.ADMIN, new Slice(0, 4)))
        .map(entry -> entry.actor() + ": " + entry.action() + " " + entry.detail())
        .containsExactly(
            "the admin key: TENANT_DELETED ",
            "the admin key: TENANT_CHANGED max_seconds from 300 to 60, max_requests_per_second from"
                + " none to 5",
            "a user: KEY_REVOKED key " + key,
            "a user: KEY_ADDED key " + key);
    assertRefused(ErrorKind.FORBIDDEN, "other kind", () -> tenants.auditLog(own, new Slice(0, 1)));
  }
}
