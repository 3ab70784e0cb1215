package org.flexhedra.domain.fleet;

import java.util.Optional;
import org.flexhedra.domain.internal.Internal;

/** How a charger feeds its car: with AC on one, two or three phases, or with DC. */
@Internal
public enum Phases {
  /** AC on one phase. */
  ONE("1", 1),
  /** AC on two phases. */
  TWO("2", 2),
  /** AC on three phases. */
  THREE("3", 3),
  /** Direct current. The charger draws evenly from the site's three lines. */
  DC("dc", 3);

  /** The values that a user may give, for messages. */
  public static final String CHOICES = "1, 2, 3 or dc";

  private static final double MOST_KW_ON_ONE_PHASE = 7.4;

  private final String text;
  private final int lines;

  Phases(String text, int lines) {
    this.text = text;
    this.lines = lines;
  }

  /** The phases that are written like this, in upper or lower case, if any are. */
  public static Optional<Phases> named(String text) {
    for (Phases phases : values()) {
      if (phases.text.equalsIgnoreCase(text)) {
        return Optional.of(phases);
      }
    }
    return Optional.empty();
  }

  /** AC on this many phases, if the number is 1, 2 or 3. */
  public static Optional<Phases> ofAc(int count) {
    return named(Integer.toString(count));
  }

  /** The usual phases of an AC charger of which only the power is known. */
  public static Phases usualAt(double maxKw) {
    return maxKw > MOST_KW_ON_ONE_PHASE ? THREE : ONE;
  }

  /** How many of the site's three lines the charger loads. */
  public int lines() {
    return lines;
  }

  /** As users write the value, and as it is stored. */
  @Override
  public String toString() {
    return text;
  }
}
