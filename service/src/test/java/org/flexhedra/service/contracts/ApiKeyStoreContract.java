package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.ApiKeyStore;
import org.flexhedra.service.accounts.SignIn;
import org.junit.jupiter.api.Test;

public interface ApiKeyStoreContract extends HasStorage {
  @Test
  default void keyIsFoundByItsHashUntilItsOwnTenantRevokesIt() {
    ApiKeyStore keys = storage().keys();
    ApiKey key = Storage.keyOf(storage().tenant(1).id());
    keys.add(key);
    assertThat(keys.of(key.tenantId())).hasSize(2).endsWith(key);
    assertThat(keys.revoke(storage().tenant(1).id(), key.id())).isFalse();
    assertThat(keys.withHash(key.hash())).hasValue(key);
    assertThat(keys.revoke(key.tenantId(), key.id())).isTrue();
    assertThat(keys.withHash(key.hash())).isEmpty();
  }

  @Test
  default void useIsRecordedOnlyByWhoeverSawTheLastOne() {
    ApiKeyStore keys = storage().keys();
    // As an earlier release left it.
    ApiKey unused =
        new ApiKey(
            UUID.randomUUID(),
            storage().tenant(1).id(),
            "hash",
            Storage.nextTime(),
            null,
            null,
            null);
    keys.add(unused);
    assertThat(keys.withHash("hash")).hasValue(unused);
    Instant first = Storage.nextTime();
    keys.recordUse(unused, first);
    keys.recordUse(unused, Storage.nextTime());
    ApiKey used = keys.withHash("hash").orElseThrow();
    assertThat(used.lastUsedAt()).isEqualTo(first);
    Instant second = Storage.nextTime();
    keys.recordUse(used, second);
    assertThat(keys.of(used.tenantId())).map(ApiKey::lastUsedAt).containsExactly(null, second);
  }

  @Test
  default void onlyOneFirstAdminIsMade() {
    assertThat(
            IntStream.range(0, 4)
                .parallel()
                .filter(again -> storage().keys().addFirstAdmin(Storage.keyOf(null)))
                .count())
        .isOne();
  }

  @Test
  default void signInEndsWithItsTimeOrASignOut() {
    ApiKeyStore keys = storage().keys();
    SignIn withKey = new SignIn.WithKey("key");
    SignIn asAdmin = new SignIn.AsPerson(null, "Admin");
    SignIn asTenant = new SignIn.AsPerson(storage().tenant(1).id(), "Operator");
    keys.signIn("live", withKey, Duration.ofHours(1));
    keys.signIn("admin", asAdmin, Duration.ofHours(1));
    keys.signIn("tenant", asTenant, Duration.ofHours(1));
    keys.signIn("over", withKey, Duration.ZERO);
    assertThat(Stream.of("live", "admin", "tenant").flatMap(token -> keys.signedIn(token).stream()))
        .containsExactly(withKey, asAdmin, asTenant);
    assertThat(keys.signedIn("over")).isEmpty();
    keys.signOut("live");
    assertThat(keys.signedIn("live")).isEmpty();
  }
}
