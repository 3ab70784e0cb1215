package org.flexhedra.domain.internal;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.StringJoiner;
import org.flexhedra.domain.InvalidInputException;

/**
 * Spells enum constants and time zones for files and messages, and parses a constant that a user
 * typed.
 */
public final class Names {
  private Names() {}

  /** A state as files spell it: {@code time_limit}. */
  public static String ofState(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** A choice as users type it: {@code on-off}. */
  public static String ofChoice(Enum<?> constant) {
    return ofState(constant).replace('_', '-');
  }

  /** A zone by its id, but {@code UTC} for Java's {@code Z}. */
  public static String ofZone(ZoneId zone) {
    return zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId();
  }

  /**
   * The constant that a user typed, in any letter case.
   *
   * @param what the kind of choice, for the message
   * @throws InvalidInputException naming the choices, if it is none of them
   */
  public static <E extends Enum<E>> E choice(String typed, E[] choices, String what) {
    StringJoiner available = new StringJoiner(", ");
    for (E choice : choices) {
      if (ofChoice(choice).equalsIgnoreCase(typed)) {
        return choice;
      }
      available.add(ofChoice(choice));
    }
    throw new InvalidInputException(
        "Unknown " + what + " \"" + typed + "\". Available: " + available + ".");
  }
}
