package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.UUID;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.service.accounts.IdempotencyStore;
import org.junit.jupiter.api.Test;

public interface IdempotencyStoreContract extends HasStorage {
  @Test
  default void repeatMakesNothingAndAnotherRequestIsTold() {
    IdempotencyStore repeats = storage().repeats();
    assertThatThrownBy(
            () ->
                repeats.once(
                    "key",
                    "first",
                    () -> {
                      throw new InvalidInputException("No.");
                    }))
        .hasMessage("No.");
    assertThat(
            IntStream.range(0, 4)
                .parallel()
                .mapToObj(
                    again ->
                        repeats
                            .once("key", "request", () -> storage().tenant(1).id())
                            .orElseThrow())
                .distinct())
        .hasSize(1);
    assertThat(storage().tenants().list(Storage.ALL)).hasSize(1);
    assertThat(repeats.once("key", "another", UUID::randomUUID)).isEmpty();
  }
}
