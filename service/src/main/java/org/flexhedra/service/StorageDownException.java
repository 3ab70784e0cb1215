package org.flexhedra.service;

import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;

/** What any store throws when it cannot be reached. The same call may work later. */
public final class StorageDownException extends InvalidInputException {
  public StorageDownException(Throwable cause) {
    super(ErrorKind.UNAVAILABLE, "The database is unavailable. Try again.");
    initCause(cause);
  }
}
