package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.ApiKeyStore;
import org.flexhedra.service.accounts.Caller;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.service.accounts.IdempotentRequests;
import org.flexhedra.service.accounts.Secrets;
import org.flexhedra.service.accounts.Tenant;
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
    assertRefused(
        ErrorKind.NOT_FOUND, "no such tenant", () -> tenants.addKey(own, other, "key", null));
    assertRefused(ErrorKind.FORBIDDEN, "other kind", () -> tenants.remove(own, id));
    assertRefused(ErrorKind.FORBIDDEN, "other kind", () -> tenants.list(own, new ListPage(0, 9)));
  }

  @Test
  void browserIsSignedInOnlyWhileItsKeyHolds() {
    UUID keyId = tenants.addKey(own, id, "second", null);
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
    IntStream.range(1, 20).forEach(number -> tenants.addKey(own, id, "key " + number, null));
    assertRefused(
        ErrorKind.CONFLICT, "at most 20", () -> tenants.addKey(own, id, "one more", null));
  }

  @Test
  void keyHasItsNameAndLastCharactersAndTheAuditLogKeepsTheName() {
    UUID keyId = tenants.addKey(own, id, "a secret ending in wxyz", "Billing");
    List<ApiKey> keys = tenants.keys(own, id);
    assertThat(keys).map(ApiKey::name).containsExactly("First key", "Billing");
    assertThat(keys.get(1).lastCharacters()).isEqualTo("wxyz");
    assertThat(keys).map(ApiKey::lastUsedAt).containsOnlyNulls();
    tenants.revokeKey(own, id, keyId.toString());
    assertThat(tenants.auditLog(Caller.ADMIN, new ListPage(0, 1)).get(0).detail())
        .isEqualTo("key " + keyId + " \"Billing\"");
  }

  @Test
  void keyInUseIsTheRequestsOrTheOneItsBrowserSignedInWith() {
    tenants.addKey(own, id, "second", null);
    List<ApiKey> keys = tenants.keys(own, id);
    Caller program = callers.withKey("second").orElseThrow();
    Caller browser = callers.signIn("second").flatMap(callers::withToken).orElseThrow();
    assertThat(keys).map(program::uses).containsExactly(false, true);
    assertThat(keys).map(browser::uses).containsExactly(false, true);
    assertThat(keys).noneMatch(own::uses).noneMatch(Caller.ADMIN::uses);
  }

  @Test
  void lastUseIsWrittenOnceAMinute() {
    tenants.addKey(own, id, "second", null);
    List<String> calls = new ArrayList<>();
    ApiKeyStore watched =
        (ApiKeyStore)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ApiKeyStore.class},
                (proxy, method, arguments) -> {
                  calls.add(method.getName());
                  return method.invoke(storage.keys(), arguments);
                });
    Callers watchedCallers = new Callers(storage.tenants(), watched, Optional.empty(), clock);
    Instant start = clock.instant();
    for (int second = 0; second < 150; second++) {
      assertThat(watchedCallers.withKey("second")).isPresent();
      clock.pass(Duration.ofSeconds(1));
    }
    assertThat(calls).filteredOn(call -> !call.equals("withHash")).hasSize(3);
    assertThat(tenants.keys(own, id))
        .map(ApiKey::lastUsedAt)
        .containsExactly(null, start.plusSeconds(120));
  }

  @Test
  void derivedKeyNeedsBothItsSecretAndItsOccasion() {
    assertThat(Secrets.derived("token", "form"))
        .isEqualTo(Secrets.derived("token", "form"))
        .hasSameSizeAs(Secrets.random())
        .isNotIn(Secrets.derived("other", "form"), Secrets.derived("token", "other"));
  }

  @Test
  void searchFindsAPartOfANameInAnyCaseOrTheStartOfAnId() {
    for (String name : List.of("Köln 100%", "South", "KÖLN West")) {
      tenants.create(
          Caller.ADMIN,
          new TenantChange(Optional.of(name), Optional.empty(), old -> old, true),
          name);
    }
    ListPage all = new ListPage(0, 9);
    assertThat(tenants.search(Caller.ADMIN, "köln", all))
        .map(Tenant::name)
        .containsExactly("Köln 100%", "KÖLN West");
    assertThat(tenants.search(Caller.ADMIN, "köln", new ListPage(1, 9)))
        .map(Tenant::name)
        .containsExactly("KÖLN West");
    assertThat(tenants.search(Caller.ADMIN, "%", all))
        .map(Tenant::name)
        .containsExactly("Köln 100%");
    assertThat(tenants.search(Caller.ADMIN, id.substring(0, 13), all))
        .containsExactly(own.tenant());
    assertThat(tenants.search(Caller.ADMIN, "", all)).hasSize(4);
    assertRefused(ErrorKind.FORBIDDEN, "other kind", () -> tenants.search(own, "köln", all));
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
    IdempotentRequests repeats = new IdempotentRequests(storage.repeats());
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
    UUID key = tenants.addKey(own, id, "second", null);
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
    assertThat(tenants.auditLog(Caller.ADMIN, new ListPage(0, 4)))
        .map(entry -> entry.actor() + ": " + entry.action() + " " + entry.detail())
        .containsExactly(
            "the admin key: TENANT_DELETED ",
            "the admin key: TENANT_CHANGED max_seconds from 300 to 60, max_requests_per_second from"
                + " none to 5",
            "a user: KEY_REVOKED key " + key,
            "a user: KEY_ADDED key " + key);
    assertRefused(
        ErrorKind.FORBIDDEN, "other kind", () -> tenants.auditLog(own, new ListPage(0, 1)));
  }
}
