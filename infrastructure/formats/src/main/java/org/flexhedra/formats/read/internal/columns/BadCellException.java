package org.flexhedra.formats.read.internal.columns;

import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;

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

  /** Makes something of a row's values. If the domain refuses them, that is the row's fault. */
  public static <T> T unlessValid(Supplier<T> maker) {
    try {
      return maker.get();
    } catch (InvalidInputException wrong) {
      throw new BadCellException(String.valueOf(wrong.getMessage()));
    }
  }
}
