package org.flexhedra.service;

import java.util.function.Supplier;

/** The port that joins several calls to stores into one change. */
public interface Transactions {
  /** Stores all that the work stores, or if it throws nothing. */
  <T> T atomically(Supplier<T> work);
}
