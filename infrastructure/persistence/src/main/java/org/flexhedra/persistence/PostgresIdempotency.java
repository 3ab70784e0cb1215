package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.flexhedra.service.accounts.IdempotencyStore;

@ApplicationScoped
@Transactional
@StorageErrors
class PostgresIdempotency implements IdempotencyStore {
  @Override
  public Optional<UUID> once(String keyHash, String requestHash, Supplier<UUID> make) {
    Sql.lock(keyHash);
    if (Sql.first(Object.class, "select 1 from repeat_guard where hash = ?1", keyHash).isEmpty()) {
      Sql.update("insert into repeat_guard values (?1, ?2, ?3)", keyHash, requestHash, make.get());
    }
    return Sql.first(
        UUID.class,
        "select made_id from repeat_guard where hash = ?1 and request_hash = ?2",
        keyHash,
        requestHash);
  }
}
