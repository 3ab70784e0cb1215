package org.flexhedra.service;

import java.util.function.Supplier;

/** The port that joins several calls to stores into one change. */
public interface Transactions {
  /** Runs work in one transaction. If the work throws, nothing is stored. */
  <T> T atomically(Supplier<T> work);
}
