package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.AuditEntry;
import org.junit.jupiter.api.Test;

public interface AuditStoreContract extends HasStorage {
  @Test
  default void entriesComeNewestFirstAndOnlyFromChangesThatWereMade() {
    List<AuditEntry> entries =
        Stream.of(AuditEntry.Action.values())
            .map(
                action ->
                    new AuditEntry(
                        Storage.nextTime(), "someone", action, UUID.randomUUID(), "Nörth", ""))
            .toList();
    entries.forEach(storage().audit()::add);
    assertThatThrownBy(
            () ->
                storage()
                    .transactions()
                    .atomically(
                        () -> {
                          storage().audit().add(entries.get(0));
                          throw new InvalidInputException("No.");
                        }))
        .hasMessage("No.");
    assertThat(storage().audit().list(new ListPage(entries.size() - 2, 5)))
        .containsExactly(entries.get(1), entries.get(0));
  }
}
