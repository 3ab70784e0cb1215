package org.flexhedra.formats.read.internal.names;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Spelling;

/**
 * Tries the advice of a refusal on the file, before the user sees it. Advice stays if the file then
 * reads plausibly, or comes to a question about something else. Any other is struck out.
 */
public final class Trials {
  // Each trial reads the file again.
  private static final int MOST = 24;

  private final Reader reader;
  private final Map<List<Advice>, Outcome> outcomes = new HashMap<>();

  /** Reads one file as if the user had followed some advice. */
  public interface Reader {
    /**
     * Reads it, with each piece of advice set in turn.
     *
     * @throws InvalidInputException if the file is refused even so
     */
    Outcome read(List<Advice> followed);
  }

  /**
   * What came of a trial.
   *
   * @param isGood whether the advice may be given
   * @param words if so, what it gives, which may be empty; and else sentences that say why not
   */
  public record Outcome(boolean isGood, String words) {
    /** The file was read, and there is no more to say. */
    public static final Outcome READ = new Outcome(true, "");
  }

  private Trials(Reader reader) {
    this.reader = reader;
  }

  /** The refusal with only such advice as has been tried. */
  public static InvalidInputException sifted(InvalidInputException refusal, Reader reader) {
    return Advice.reworded(refusal, new Trials(reader).sifted(refusal.message(Spelling.MARKED)));
  }

  private String sifted(String refusal) {
    List<Advice> all = Advice.in(refusal);
    List<Advice> good =
        all.stream().filter(advice -> outcome(List.of(advice), refusal).isGood).toList();
    String message = refusal;
    for (Advice advice : all) {
      if (!good.contains(advice)) {
        String text = advice.toString();
        message =
            message
                .replace(" or " + text, "")
                .replace(text + " or ", "")
                .replace(text, advice.blank().toString());
      }
    }
    List<String> words =
        (good.isEmpty() ? all : good)
            .stream()
                .map(advice -> outcome(List.of(advice), refusal).words)
                .filter(each -> !each.isEmpty())
                .distinct()
                .toList();
    if (good.isEmpty() && !words.isEmpty()) {
      return message + " The likeliest setting was tried, and is not enough: " + words.get(0);
    }
    return words.isEmpty() || words.size() < good.size()
        ? message
        : message + " That gives " + String.join(" or ", words) + ".";
  }

  /** Tries the last of some advice, which the refusal {@code before} gave. */
  private Outcome outcome(List<Advice> followed, String before) {
    Outcome outcome = outcomes.get(followed);
    if (outcome != null || outcomes.size() >= MOST) {
      return outcome == null ? new Outcome(false, "") : outcome;
    }
    outcomes.put(followed, new Outcome(false, ""));
    try {
      outcome = reader.read(followed);
    } catch (InvalidInputException refused) {
      String message = refused.message(Spelling.MARKED);
      outcome = message.equals(before) ? new Outcome(false, "") : onwards(followed, message);
    }
    outcomes.put(followed, outcome);
    return outcome;
  }

  private Outcome onwards(List<Advice> followed, String refusal) {
    List<Advice> next =
        Advice.in(refusal).stream().filter(advice -> !followed.contains(advice)).toList();
    String matter = followed.get(followed.size() - 1).matter();
    if (Advice.mattersIn(refusal).stream().anyMatch(other -> !other.equals(matter))) {
      // That question will have its own trials, when it is asked.
      return Outcome.READ;
    }
    Outcome outcome = new Outcome(false, Advice.in(refusal).isEmpty() ? refusal : "");
    for (Advice advice : next) {
      outcome = outcome(Stream.concat(followed.stream(), Stream.of(advice)).toList(), refusal);
      if (outcome.isGood) {
        return Outcome.READ;
      }
    }
    return outcome;
  }
}
