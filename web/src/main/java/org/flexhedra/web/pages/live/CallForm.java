package org.flexhedra.web.pages.live;

import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.service.live.Board;
import org.flexhedra.service.live.CallChange;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormField;
import org.flexhedra.web.pages.forms.FormState;

/** The form that calls on a live fleet to cut or raise its load for a while. */
public record CallForm(String error, List<FormField> fields) {
  private static final String NAME = "id";
  private static final String WAY = "way";
  private static final String RAISE = "raise";
  private static final String CHANGE = "change_kw";
  private static final String START = "start";
  private static final String END = "end";
  private static final String REBOUND = "rebound_kw";
  private static final Pattern REFUSED_FIELD =
      Pattern.compile(
          "(?:events\\[0]\\.)?(id|change_kw|start|end|rebound_kw): (.*)", Pattern.DOTALL);
  private static final DateTimeFormatter SECOND =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT);

  /** An empty form, with a name that no earlier call is likely to have. */
  static CallForm of(Board board, Instant now) {
    return of(
        new FormState(Map.of(NAME, "Call of " + SECOND.format(now.atZone(board.zone())))), board);
  }

  static CallForm of(FormState state, Board board) {
    return new CallForm(
        state.summary(),
        List.of(
            state.list(
                WAY,
                "Direction",
                "",
                "Cut the load",
                List.of(new FormField.Choice(RAISE, "Raise the load"))),
            state.field(
                CHANGE,
                "By, kW",
                "From the position, or else from the plan as it stands.",
                FormField.Kind.NUMBER),
            state.field(START, "From", "Leave it empty to start at once.", FormField.Kind.TIME),
            state.field(
                END, "Until", "In " + Names.ofZone(board.zone()) + ".", FormField.Kind.TIME),
            state.field(
                REBOUND,
                "Rebound, kW",
                "How far the load may be from the baseline in the next two hours. Leave it empty"
                    + " for no bound.",
                FormField.Kind.NUMBER),
            state.field(
                NAME,
                "Name",
                "The record of its delivery is kept under this name.",
                FormField.Kind.TEXT)));
  }

  /**
   * Makes the call in a posted form, and returns its fleet. If there is no such call, the form's
   * state has the errors.
   */
  static Optional<UUID> submit(
      FormState state, Board board, Instant now, Function<CallChange, UUID> make) {
    String name = state.read(NAME, text -> nameOf(text, board));
    Double kw =
        state.read(
            CHANGE,
            text ->
                powerOf(text, 0.001, "Give the kW as a number above 0, and choose the direction."));
    Double reboundKw =
        state.text(REBOUND).isEmpty()
            ? null
            : state.read(REBOUND, text -> powerOf(text, 0, "Give the kW as a number from 0 up."));
    Instant start =
        state.text(START).isEmpty()
            ? null
            : state.read(START, text -> LimitForm.timeOf(text, board.zone(), now));
    Instant end = state.read(END, text -> endOf(text, board, now));
    if (name == null || kw == null || state.hasErrors()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          make.apply(
              new CallChange(
                  name, state.text(WAY).equals(RAISE) ? kw : -kw, start, end, reboundKw)));
    } catch (InvalidInputException refused) {
      Matcher field = REFUSED_FIELD.matcher(OptionWords.of(refused));
      if (!field.matches()) {
        throw refused;
      }
      state.refuse(field.group(1), Words.capitalised(field.group(2)));
      return Optional.empty();
    }
  }

  /**
   * An event with a name that is taken would change that call, which may be the grid operator's.
   */
  private static String nameOf(String text, Board board) {
    if (text.isEmpty()) {
      throw new InvalidInputException("Give the call a name.");
    }
    if (board.call(text).isPresent()) {
      throw new InvalidInputException(
          "There is a call named " + Words.quoted(text) + " already. Choose another name.");
    }
    return text;
  }

  private static double powerOf(String text, double leastKw, String wayOut) {
    double kw =
        text.isEmpty() ? Double.NaN : OptionValues.number(Form.withDecimalPoint(text), "The power");
    if (!(kw >= leastKw && kw <= Session.MAX_QUANTITY)) {
      throw new InvalidInputException(wayOut);
    }
    return kw;
  }

  private static Instant endOf(String text, Board board, Instant now) {
    if (text.isEmpty()) {
      throw new InvalidInputException("Give the day and the time at which the call ends.");
    }
    return LimitForm.timeOf(text, board.zone(), now);
  }
}
