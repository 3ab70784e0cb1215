package org.flexhedra.formats.read.internal.columns;

/**
 * One row cannot be used, though the table can. It has no stack trace, as rows fail by the million.
 */
public final class BadCellException extends RuntimeException {
  /** Reports a row with a phrase that names the value, and has no full stop. */
  public BadCellException(String reason) {
    super(reason, null, false, false);
  }

  /** The phrase. */
  public String reason() {
    return String.valueOf(getMessage());
  }
}
