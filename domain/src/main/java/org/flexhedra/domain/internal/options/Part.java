package org.flexhedra.domain.internal.options;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A piece of the {@link Message} of an error or a warning: fixed words, or a value, such as an
 * option or a time, that each front end can word for its own readers. A part's {@code toString}
 * wraps it in {@link Marks}, so that a message can be written by joining words and parts with
 * {@code +}, and be taken apart again.
 */
public sealed interface Part
    permits Option,
        Part.Words,
        Part.Setting,
        Part.ExactTime,
        Part.LocalTimes,
        Part.Quantity,
        Part.Quoted,
        Part.Place,
        Part.WayOut {

  /** The part as the command line and the API word it, with options in the given spelling. */
  String usualWords(Spelling spelling);

  /** Text that every shell shows as it is. */
  record Words(String text) implements Part {
    @Override
    public String usualWords(Spelling spelling) {
      return text;
    }

    @Override
    public String toString() {
      return text;
    }
  }

  /**
   * An option with a value.
   *
   * @param isAdvice false if the message only repeats what the user gave
   */
  record Setting(Option option, String value, boolean isAdvice) implements Part {
    private static final Pattern PLACEHOLDER =
        Pattern.compile("(?:.*=)?(?:NAME(?::UNIT)?|COLUMN|DATE\\+.*|.*\\+TIME)");

    /** Whether the value is a placeholder, as NAME or KW, for the user to fill in. */
    public boolean isPlaceholder() {
      return Stream.of(option.placeholder().split("\\|", -1)).anyMatch(value::equals)
          || PLACEHOLDER.matcher(value).matches();
    }

    /** The option, and the value as it must be typed in a shell. */
    @Override
    public String usualWords(Spelling spelling) {
      boolean isSafe =
          value
              .chars()
              .allMatch(
                  symbol -> Character.isLetterOrDigit(symbol) || "_-+=:./".indexOf(symbol) >= 0);
      // A last point would pass for the end of the sentence.
      return spelling.of(option)
          + " "
          + (isSafe && !value.endsWith(".") ? value : "'" + value.replace("'", "'\\''") + "'");
    }

    @Override
    public String toString() {
      return Marks.around("setting", option.key(), isAdvice, value);
    }
  }

  /** A time that a refusal is about. Its offset is shown, as a wrong zone may be the fault. */
  record ExactTime(OffsetDateTime time) implements Part {
    @Override
    public String usualWords(Spelling spelling) {
      return time.toString();
    }

    @Override
    public String toString() {
      return Marks.around("exact", time);
    }
  }

  /**
   * A time or some intervals at the site.
   *
   * @param instants the one time, or the start and the end of each interval
   * @param shown the times as a sentence usually has them
   */
  record LocalTimes(List<Instant> instants, ZoneId zone, String shown) implements Part {
    @Override
    public String usualWords(Spelling spelling) {
      return shown;
    }

    @Override
    public String toString() {
      String listed = instants.stream().map(Instant::toString).collect(Collectors.joining(","));
      return Marks.around("local", listed, zone, shown);
    }
  }

  /**
   * A computed amount.
   *
   * @param rounded the value as a sentence usually has it
   */
  record Quantity(double value, String unit, String rounded) implements Part {
    @Override
    public String usualWords(Spelling spelling) {
      return rounded + " " + unit;
    }

    @Override
    public String toString() {
      return Marks.around("quantity", value, unit, rounded);
    }
  }

  /**
   * A user's own text, such as the name of a column.
   *
   * @param isCut whether this is only the start of a longer text
   */
  record Quoted(String text, boolean isCut) implements Part {
    @Override
    public String usualWords(Spelling spelling) {
      return '"' + text + (isCut ? "..." : "") + '"';
    }

    @Override
    public String toString() {
      return Marks.around("quoted", isCut, text);
    }
  }

  /**
   * Where in a request the fault lies.
   *
   * @param path a field, as {@code energy_kwh}, or an enclosed file, as {@code circuit_limits.A}
   */
  record Place(String path) implements Part {
    /** The option that the path starts with, if it starts with one. */
    public Optional<Option> option() {
      return Option.withKey(path.split("\\.", 2)[0]);
    }

    /** The rest of the path, such as the name of the circuit that a file is for. */
    public Optional<String> member() {
      return Stream.of(path.split("\\.", 2)).skip(1).findFirst();
    }

    @Override
    public String usualWords(Spelling spelling) {
      return path;
    }

    @Override
    public String toString() {
      return Marks.around("place", path);
    }
  }

  /** Advice that a page words otherwise, because its readers send no requests. */
  enum WayOut implements Part {
    UPLOAD_HISTORY("Upload one to its /history, or send"),
    GIVE_PRICES("give the prices in the request");

    private final String words;

    WayOut(String words) {
      this.words = words;
    }

    @Override
    public String usualWords(Spelling spelling) {
      return words;
    }

    @Override
    public String toString() {
      return Marks.around("way", name());
    }
  }
}
