package org.flexhedra.domain.goal;

import java.util.List;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.ErrorKind;

/** No plan gives every car its minimum under the limit. */
public final class LimitTooLowException extends InvalidInputException {
  private final transient List<Congestion> congestions;

  /** Reports the congestion, in the words of its own description. */
  @Internal
  public LimitTooLowException(List<Congestion> congestions) {
    super(ErrorKind.NO_PLAN, congestions.get(0).marked());
    this.congestions = List.copyOf(congestions);
  }

  /** When the limit is too low, and by how much. */
  public Congestion congestion() {
    return congestions.get(0);
  }

  /** The same for each limit that is too low, the worst first. */
  @Internal
  public List<Congestion> congestions() {
    return congestions;
  }
}
