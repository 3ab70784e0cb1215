package org.flexhedra.web.pages.live;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.formats.read.TimeText;
import org.flexhedra.service.live.Board;
import org.flexhedra.service.live.LimitChange;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormField;
import org.flexhedra.web.pages.forms.FormState;
import org.jspecify.annotations.Nullable;

/** The form that sets a temporary limit, at the connection or on a circuit. */
public record LimitForm(String error, List<FormField> fields) {
  private static final String NAME = "name";
  private static final String CIRCUIT = "circuit";
  private static final String LIMIT = "limit_kw";
  private static final String START = "start";
  private static final String END = "end";
  private static final Duration FURTHEST_AHEAD = Duration.ofDays(365);

  /** An empty form, with a name that is still free. */
  static LimitForm of(Board board) {
    String name =
        IntStream.iterate(1, number -> number + 1)
            .mapToObj(number -> "Limit " + number)
            .filter(own -> board.limit(own).isEmpty())
            .findFirst()
            .orElseThrow();
    return of(new FormState(Map.of(NAME, name)), board);
  }

  static LimitForm of(FormState state, Board board) {
    List<FormField> fields = new ArrayList<>();
    fields.add(
        state.field(
            LIMIT,
            "Limit, kW",
            "For all load there, not just the cars. The lowest limit in force holds.",
            FormField.Kind.NUMBER));
    if (!board.circuitNames().isEmpty() || !state.text(CIRCUIT).isEmpty()) {
      fields.add(
          state.list(
              CIRCUIT,
              "Where",
              "",
              "The whole site",
              board.circuitNames().stream()
                  .map(name -> new FormField.Choice(name, name))
                  .toList()));
    }
    fields.add(state.field(START, "From", "Leave it empty to start at once.", FormField.Kind.TIME));
    fields.add(
        state.field(END, "Until", "In " + Names.ofZone(board.zone()) + ".", FormField.Kind.TIME));
    fields.add(state.field(NAME, "Name", "Such as the reason for it.", FormField.Kind.TEXT));
    return new LimitForm(state.summary(), fields);
  }

  /** The limit in a posted form. If there is none, the form's state has the errors. */
  static Optional<LimitChange> limitIn(FormState state, Board board, Instant now) {
    String name = state.read(NAME, text -> nameOf(text, board));
    String circuit = state.read(CIRCUIT, text -> circuitOf(text, board));
    Double kw = state.read(LIMIT, LimitForm::limitOf);
    Instant start =
        state.text(START).isEmpty()
            ? null
            : state.read(START, text -> timeOf(text, board.zone(), now));
    Instant end = state.read(END, text -> endOf(text, start, board.zone(), now));
    return name == null || circuit == null || kw == null || state.hasErrors()
        ? Optional.empty()
        : Optional.of(new LimitChange(name, circuit, kw, start, end));
  }

  /**
   * An event with a name that is taken would replace that limit, which may be the grid operator's.
   */
  private static String nameOf(String text, Board board) {
    if (text.isEmpty() || text.length() > 200 || text.chars().anyMatch(Character::isISOControl)) {
      throw new InvalidInputException("Give it a name of at most 200 characters, all printable.");
    }
    if (board.limit(text).isPresent()) {
      throw new InvalidInputException(
          "There is a limit called " + Words.quoted(text) + " already. Choose another name.");
    }
    return text;
  }

  private static String circuitOf(String text, Board board) {
    if (!text.isEmpty() && !board.circuitNames().contains(text)) {
      throw new InvalidInputException(
          "The site no longer has a circuit " + Words.quoted(text) + ". Choose another.");
    }
    return text;
  }

  private static double limitOf(String text) {
    if (text.isEmpty()) {
      throw new InvalidInputException("Give the most kW that may be drawn.");
    }
    double kw = OptionValues.number(Form.withDecimalPoint(text), "The limit");
    if (kw < 0 || kw > Session.MAX_QUANTITY) {
      throw new InvalidInputException(
          text + " kW cannot be a limit. Give the kW as a number from 0 up.");
    }
    return kw;
  }

  static Instant timeOf(String text, ZoneId zone, Instant now) {
    Instant time = TimeText.parse(text, zone, "The time");
    if (Duration.between(now, time).abs().compareTo(FURTHEST_AHEAD) > 0) {
      throw new InvalidInputException(
          Words.date(time, zone) + " is over a year away. Check the year.");
    }
    return time;
  }

  private static Instant endOf(String text, @Nullable Instant start, ZoneId zone, Instant now) {
    if (text.isEmpty()) {
      throw new InvalidInputException("Give the day and the time at which the limit ends.");
    }
    Instant end = timeOf(text, zone, now);
    if (!end.isAfter(now) || (start != null && !end.isAfter(start))) {
      throw new InvalidInputException(
          Words.date(end, zone)
              + (end.isAfter(now) ? " is not after the start" : " is past")
              + ". Give the time at which the limit ends.");
    }
    return end;
  }
}
