package org.flexhedra.domain.fleet;

import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;

/** Two sessions of one fleet have the same id, so their schedules could not be told apart. */
public final class DuplicateIdException extends InvalidInputException {
  private final String id;
  private final int firstLine;
  private final int secondLine;

  /** Reports an id and the lines of its two sessions, which are 0 where there is no file. */
  @Internal
  public DuplicateIdException(String id, int firstLine, int secondLine) {
    super(
        "The id \""
            + id
            + "\" is used twice"
            + (firstLine > 0 ? ", on lines " + firstLine + " and " + secondLine : "")
            + ". Give each session its own id.");
    this.id = id;
    this.firstLine = firstLine;
    this.secondLine = secondLine;
  }

  /** The id that repeats. */
  public String id() {
    return id;
  }

  /** The line of the first session with this id, or 0. */
  public int firstLine() {
    return firstLine;
  }

  /** The line of the second session with this id, or 0. */
  public int secondLine() {
    return secondLine;
  }
}
