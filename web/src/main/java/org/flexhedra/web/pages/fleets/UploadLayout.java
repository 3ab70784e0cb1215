package org.flexhedra.web.pages.fleets;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.read.internal.sessions.Field;
import org.flexhedra.service.fleets.LogFile;
import org.flexhedra.service.fleets.LogPreview;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.forms.FieldGroup;
import org.flexhedra.web.pages.forms.FormField;
import org.flexhedra.web.pages.forms.FormState;
import org.jspecify.annotations.Nullable;

/**
 * The form that takes a log, with how the chosen one was read.
 *
 * @param fleet the one that it is for, unless it makes a new one
 * @param answers empty before a file is read, and {@link #KEPT} if its answers began as the last
 *     upload's
 * @param questions the fields that settle what the reading leaves open, or has settled
 */
public record UploadLayout(
    @Nullable StoredFleet fleet,
    List<FormField> usual,
    String answers,
    String error,
    @Nullable Reading reading,
    List<FormField> questions,
    List<FieldGroup> groups) {
  static final String ANSWERS = "answers";
  static final String KEPT = "kept";

  private static final int SHOWN_PROBLEMS = 5;
  private static final List<String> ENCODINGS =
      List.of(
          "UTF-8",
          "windows-1252",
          "windows-1250",
          "windows-1251",
          "windows-1257",
          "ISO-8859-15",
          "Shift_JIS",
          "GBK");
  private static final List<String> USUAL_POWERS = List.of("3.7", "7.4", "11", "22", "50", "150");

  /** What a log would give. */
  public record Reading(
      int sessions,
      int skipped,
      String description,
      List<String> warnings,
      List<String> problems,
      List<SessionRow> first) {}

  /**
   * Replacing the sessions of a live fleet would drop its cars, so there the form starts from
   * adding.
   */
  static UploadLayout empty(@Nullable StoredFleet fleet, boolean isLive) {
    FormState state =
        new FormState(
            fleet == null || fleet.facts() == null
                ? Map.of()
                : Map.of(Option.ZONE.key(), fleet.zone().getId()));
    state.set("use", isLive ? "update" : "");
    return new UploadLayout(fleet, usual(fleet, state), "", "", null, List.of(), List.of());
  }

  static UploadLayout of(@Nullable StoredFleet fleet, FormState state, LogPreview preview) {
    LogFile.Outcome log = preview.log();
    Optional<Message> error = errorOf(preview, state);
    List<Message> open =
        Stream.of(
                error.stream(),
                preview.warnings().stream(),
                Stream.ofNullable(log).flatMap(UploadLayout::shownProblems))
            .flatMap(messages -> messages)
            .toList();
    Set<Field> openFields =
        open.stream()
            .flatMap(message -> message.all(Part.Setting.class).stream())
            .flatMap(setting -> Field.chosenBy(setting).stream())
            .collect(Collectors.toSet());
    // A log may state no power, but it cannot be planned so.
    if (preview.first().stream().anyMatch(listed -> listed.session().maxPowerKw() == 0)) {
      state.ask(Option.MAX_POWER.key(), List.of());
    }
    open.stream()
        .flatMap(message -> message.options().stream())
        .forEach(option -> state.ask(option.key(), List.of()));
    List<FormField> questions = new ArrayList<>();
    List<FormField> columns = new ArrayList<>();
    for (Field field :
        preview.layout().columns().isEmpty() ? List.<Field>of() : List.of(Field.values())) {
      List<FormField> own = ColumnFields.of(field, preview.layout().columns(), state);
      (openFields.contains(field) || own.stream().anyMatch(FormField::standsOut)
              ? questions
              : columns)
          .addAll(own);
    }
    List<FormField> others = new ArrayList<>();
    optionFields(state, preview.layout().sheets())
        .forEach(field -> (field.standsOut() ? questions : others).add(field));
    return new UploadLayout(
        fleet,
        usual(fleet, state),
        state.text(ANSWERS).equals(KEPT) ? KEPT : "own",
        error.map(OptionWords::of).orElse(""),
        log == null ? null : readingOf(log, preview),
        questions,
        Stream.of(
                new FieldGroup("Choose the columns", columns),
                new FieldGroup("Dates, numbers and defaults", others))
            .filter(group -> !group.fields().isEmpty())
            .toList());
  }

  private static Optional<Message> errorOf(LogPreview preview, FormState state) {
    LogFile.Outcome log = preview.log();
    InvalidInputException refusal = preview.refusal();
    if (refusal != null) {
      return Optional.of(refusal.message());
    }
    return log != null && !log.hasIds() && state.text("use").equals("update")
        ? Optional.of(
            Message.of(
                "The file has no ids to update sessions by. Name them with "
                    + Option.COLUMN.setTo("id=NAME")
                    + ", or replace the sessions."))
        : Optional.empty();
  }

  private static Stream<Message> shownProblems(LogFile.Outcome log) {
    return log.skipped().stream()
        .limit(SHOWN_PROBLEMS)
        .map(row -> Message.of("Line " + row.line() + ": " + row.reason() + "."));
  }

  public boolean keepsAnswers() {
    return answers.equals(KEPT);
  }

  private static List<FormField> usual(@Nullable StoredFleet fleet, FormState state) {
    return List.of(
        fleet == null
            ? state.field(
                "name",
                "Name of the fleet",
                "The file's name, if you leave it empty.",
                FormField.Kind.TEXT)
            : state.list(
                "use",
                "Use it to",
                "Replacing also drops the cars of a live fleet that the file lacks.",
                "Replace the sessions",
                List.of(
                    new FormField.Choice("update", "Add sessions, or update them by id"),
                    new FormField.Choice(
                        "history", "Replace the history that plans and offers learn from"))),
        state.zone("Of the file's times, where they name none."));
  }

  private static List<FormField> optionFields(FormState state, List<String> sheets) {
    return ReadingOptions.OF_A_LOG.stream()
        .filter(
            option ->
                option != Option.ZONE
                    && option != Option.COLUMN
                    && (option != Option.SHEET || !sheets.isEmpty()))
        .map(
            option ->
                switch (option) {
                  case SHEET ->
                      state.list(
                          option.key(),
                          OptionWords.label(option),
                          "",
                          "Automatic",
                          sheets.stream().map(name -> new FormField.Choice(name, name)).toList());
                  case ENCODING ->
                      state.list(
                          option.key(),
                          OptionWords.label(option),
                          "If letters come out wrong.",
                          "Automatic",
                          FormState.choicesOf(ENCODINGS));
                  case DATE_ORDER, DECIMAL -> state.field(option, "");
                  case MAX_POWER ->
                      state.field(
                          option.key(),
                          OptionWords.label(option) + ", kW",
                          "For sessions that state none.",
                          FormField.Kind.PROPOSING,
                          FormState.choicesOf(USUAL_POWERS));
                  default -> state.field(option);
                })
        .toList();
  }

  private static Reading readingOf(LogFile.Outcome log, LogPreview preview) {
    return new Reading(
        log.rowsRead() - log.skipped().size(),
        log.skipped().size(),
        log.reading().description(),
        preview.warnings().stream().map(OptionWords::of).toList(),
        shownProblems(log).map(OptionWords::of).toList(),
        preview.first().stream().map(session -> SessionRow.of(session, preview.zone())).toList());
  }
}
