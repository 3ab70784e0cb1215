package org.flexhedra.domain.fleet;

import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.Spelling;

/**
 * A session that was not planned just as it was given.
 *
 * @param line its line in the input, or 0 if it came from no file
 * @param id its id, which may be empty for a skipped row
 * @param action what was done with it
 * @param reason why, as a phrase for the end user, with no full stop
 */
public record Problem(int line, String id, Action action, String reason) {
  /** What was done with a session. */
  public enum Action {
    /** The row cannot be a session, and was left out. */
    SKIPPED,
    /** It asked for more than fits in its stay, and gets all that fits. */
    ADJUSTED,
    /** It gets less than its minimum, because the limit is too low. */
    SHORT
  }

  /** This problem, with the options in its reason as a shell writes them. */
  @Internal
  public Problem spelt(Spelling spelling) {
    return new Problem(line, id, action, spelling.spell(reason));
  }
}
