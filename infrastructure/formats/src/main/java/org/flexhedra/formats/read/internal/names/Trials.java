package org.flexhedra.formats.read.internal.names;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;

/**
 * Tries the advice of a refusal on the file, before the user sees it. Advice that changes nothing,
 * or gives absurd values, is struck out. If none leads on, the message says what stands in the way.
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

  /** How a trial ended. */
  public enum Verdict {
    /** The file was read, or the next question was reached. */
    GOOD,
    /** The file has a fault that no option mends. */
    DEAD_END,
    /** Nothing changed, or the values make no sense. */
    WRONG
  }

  /**
   * What came of a trial.
   *
   * @param verdict how it ended
   * @param words if well, what it gives, which may be empty; and else sentences that say why not
   */
  public record Outcome(Verdict verdict, String words) {
    /** The file was read, and there is no more to say. */
    public static final Outcome READ = new Outcome(Verdict.GOOD, "");

    private static final Outcome USELESS = new Outcome(Verdict.WRONG, "");
  }

  private Trials(Reader reader) {
    this.reader = reader;
  }

  /** The refusal with only such advice as has been tried. */
  public static InvalidInputException sifted(InvalidInputException refusal, Reader reader) {
    return Advice.reworded(refusal, new Trials(reader).sifted(refusal.message()));
  }

  private Message sifted(Message refusal) {
    List<Advice> all = Advice.in(refusal);
    boolean hasWayOut =
        all.stream().anyMatch(advice -> outcome(List.of(advice), refusal).verdict == Verdict.GOOD);

    List<Advice> good =
        all.stream().filter(advice -> hasWayOut && mayBeTrue(advice, refusal)).toList();
    String message = refusal.toString();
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
      return Message.of(
          message + " The likeliest setting was tried, and is not enough: " + words.get(0));
    }
    boolean allRead =
        good.stream().allMatch(advice -> outcome(List.of(advice), refusal).verdict == Verdict.GOOD);
    return Message.of(
        words.isEmpty() || words.size() < good.size() || !allRead
            ? message
            : message + " That gives " + String.join(" or ", words) + ".");
  }

  /**
   * To drop the true answer, for a fault that it brings to light, would leave only false ones. But
   * a number that one decimal mark cannot read speaks for the other.
   */
  private boolean mayBeTrue(Advice advice, Message refusal) {
    Verdict verdict = outcome(List.of(advice), refusal).verdict;
    return verdict == Verdict.GOOD
        || (verdict == Verdict.DEAD_END && advice.option() != Option.DECIMAL);
  }

  /** Tries the last of some advice, which the refusal {@code before} gave. */
  private Outcome outcome(List<Advice> followed, Message before) {
    Outcome outcome = outcomes.get(followed);
    if (outcome != null || outcomes.size() >= MOST) {
      return outcome == null ? Outcome.USELESS : outcome;
    }
    outcomes.put(followed, Outcome.USELESS);
    try {
      outcome = reader.read(followed);
    } catch (InvalidInputException refused) {
      Message message = refused.message();
      outcome = message.equals(before) ? Outcome.USELESS : onwards(followed, message);
    }
    outcomes.put(followed, outcome);
    return outcome;
  }

  private Outcome onwards(List<Advice> followed, Message refusal) {
    List<Advice> next =
        Advice.in(refusal).stream().filter(advice -> !followed.contains(advice)).toList();
    String matter = followed.get(followed.size() - 1).matter();
    if (Advice.mattersIn(refusal).stream().anyMatch(other -> !other.equals(matter))) {
      // That question will have its own trials, when it is asked.
      return Outcome.READ;
    }
    Outcome outcome =
        Advice.in(refusal).isEmpty()
            ? new Outcome(Verdict.DEAD_END, refusal.toString())
            : Outcome.USELESS;
    for (Advice advice : next) {
      outcome = outcome(Stream.concat(followed.stream(), Stream.of(advice)).toList(), refusal);
      if (outcome.verdict == Verdict.GOOD) {
        return Outcome.READ;
      }
    }
    return outcome;
  }
}
