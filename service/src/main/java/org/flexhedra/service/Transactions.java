package org.flexhedra.service;

import java.util.function.Supplier;

/**
 * Lets a use case make several calls to the storage interfaces as one database transaction, without
 * knowing the database. The module {@code persistence} implements this interface.
 */
public interface Transactions {
  /** Runs work in one transaction. If the work throws, nothing is stored. */
  <T> T atomically(Supplier<T> work);
}
