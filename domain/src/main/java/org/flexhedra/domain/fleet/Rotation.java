package org.flexhedra.domain.fleet;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.UserText;

/**
 * How a charger is wired to the site's three lines: the line that each of its phases is on, in the
 * charger's own order. A car on fewer phases loads the first of them.
 *
 * @param lines one to three different numbers, with 0 for L1
 */
@Internal
public record Rotation(List<Integer> lines) {
  /** The values that a user may give, for messages. */
  public static final String CHOICES =
      "the lines in the charger's order, such as L2L3L1 or STR, or just L2 for a single-phase"
          + " charger";

  private static final Pattern WRITTEN = Pattern.compile("(L[123]){1,3}|[RST]{1,3}");

  /**
   * The rotation that is written like this, if any is. Letter case, spaces, commas and hyphens do
   * not matter.
   */
  public static Optional<Rotation> named(String text) {
    String plain = text.toUpperCase(Locale.ROOT).replaceAll("[\\s,-]", "");
    List<Integer> lines =
        plain
            .chars()
            .filter(letter -> letter != 'L')
            .mapToObj(letter -> letter >= 'R' ? letter - 'R' : letter - '1')
            .toList();
    return WRITTEN.matcher(plain).matches() && Set.copyOf(lines).size() == lines.size()
        ? Optional.of(new Rotation(lines))
        : Optional.empty();
  }

  /** The same, but any other text is refused with a phrase. */
  public static Rotation of(String text) {
    return named(text)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "rotation " + UserText.quote(text) + " is not " + CHOICES));
  }

  /** As users write the value, and as it is stored. */
  @Override
  public String toString() {
    return lines.stream().map(line -> "L" + (line + 1)).collect(Collectors.joining());
  }
}
