package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.ApiKeyStore;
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
    keys.signIn("live", "key", Duration.ofHours(1));
    keys.signIn("over", "key", Duration.ZERO);
    assertThat(keys.signedIn("live")).hasValue("key");
    assertThat(keys.signedIn("over")).isEmpty();
    keys.signOut("live");
    assertThat(keys.signedIn("live")).isEmpty();
  }
}
