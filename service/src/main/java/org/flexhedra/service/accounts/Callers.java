package org.flexhedra.service.accounts;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.service.Ids;

/**
 * Authenticates requests: turns an API key, a signed-in browser's token or an identity provider's
 * claim into a {@link Caller}. It also signs browsers in and out, and makes the admin's key at the
 * service's first start.
 */
public final class Callers {
  private static final Duration SIGNED_IN_FOR = Duration.ofHours(12);
  // A key's last use is stored at most this often, so that most requests write nothing.
  private static final Duration BETWEEN_RECORDED_USES = Duration.ofMinutes(1);
  private final TenantStore tenants;
  private final ApiKeyStore keys;
  private final Optional<String> setAdminHash;
  private final Clock clock;

  /** An admin key that the operator has set replaces the stored one. */
  public Callers(TenantStore tenants, ApiKeyStore keys, Optional<String> adminKey, Clock clock) {
    this.tenants = tenants;
    this.keys = keys;
    this.setAdminHash = adminKey.map(Secrets::hash);
    this.clock = clock;
  }

  /** Makes the admin's key, if there is none yet. It cannot be shown again. */
  public Optional<String> firstAdminKey() {
    String key = Secrets.random();
    return setAdminHash.isEmpty() && keys.addFirstAdmin(ApiKey.of(key, null, null, clock.instant()))
        ? Optional.of(key)
        : Optional.empty();
  }

  public Optional<Caller> withKey(String key) {
    return ownerOf(Secrets.hash(key));
  }

  /** The tenant that an identity provider has vouched for. */
  public Optional<Caller> withTenantId(String id, String name) {
    return Ids.parse(id).flatMap(tenants::get).map(tenant -> new Caller(tenant, name));
  }

  /** A new token for a browser, if the key is valid. */
  public Optional<String> signIn(String key) {
    return withKey(key).map(caller -> tokenFor(new SignIn.WithKey(Secrets.hash(key))));
  }

  /** A new token for the browser of somebody who has been vouched for. */
  public String signIn(Caller person) {
    return tokenFor(
        new SignIn.AsPerson(person.isAdmin() ? null : person.tenant().id(), person.name()));
  }

  private String tokenFor(SignIn how) {
    String token = Secrets.random();
    keys.signIn(Secrets.hash(token), how, SIGNED_IN_FOR);
    return token;
  }

  /** A browser is signed in only as long as its key or its tenant lasts. */
  public Optional<Caller> withToken(String token) {
    return keys.signedIn(Secrets.hash(token)).flatMap(this::callerOf);
  }

  private Optional<Caller> callerOf(SignIn how) {
    if (how instanceof SignIn.AsPerson person) {
      UUID tenantId = person.tenantId();
      return tenantId == null
          ? Optional.of(new Caller(null, person.name()))
          : withTenantId(tenantId.toString(), person.name());
    }
    return ownerOf(((SignIn.WithKey) how).keyHash());
  }

  public void signOut(String token) {
    keys.signOut(Secrets.hash(token));
  }

  private Optional<Caller> ownerOf(String keyHash) {
    if (setAdminHash.filter(admin -> Secrets.same(admin, keyHash)).isPresent()) {
      return Optional.of(Caller.ADMIN);
    }
    return keys.withHash(keyHash)
        .flatMap(
            key ->
                key.tenantId() == null
                    ? Optional.of(Caller.ADMIN).filter(admin -> setAdminHash.isEmpty())
                    : tenants.get(key.tenantId()).map(tenant -> using(key, tenant)));
  }

  private Caller using(ApiKey key, Tenant tenant) {
    Instant now = clock.instant();
    if (key.lastUsedAt() == null || !now.isBefore(key.lastUsedAt().plus(BETWEEN_RECORDED_USES))) {
      keys.recordUse(key, now);
    }
    return new Caller(tenant, key.asActor());
  }
}
