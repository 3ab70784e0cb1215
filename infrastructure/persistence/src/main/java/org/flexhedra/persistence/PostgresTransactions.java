package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.function.Supplier;
import org.flexhedra.service.Transactions;

@ApplicationScoped
@Transactional
@StorageErrors
class PostgresTransactions implements Transactions {
  @Override
  public <T> T atomically(Supplier<T> work) {
    return work.get();
  }
}
