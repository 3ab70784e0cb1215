package org.flexhedra.domain.goal;

import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.ErrorKind;

/** No plan gives every car its minimum under the limit. */
public final class LimitTooLowException extends InvalidInputException {
  private final transient Congestion congestion;

  /** Reports the congestion, in the words of its own description. */
  @Internal
  public LimitTooLowException(Congestion congestion) {
    super(ErrorKind.NO_PLAN, congestion.marked());
    this.congestion = congestion;
  }

  /** When the limit is too low, and by how much. */
  public Congestion congestion() {
    return congestion;
  }
}
