package org.flexhedra.web.pages.forms;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.Choices;
import org.flexhedra.web.pages.FileLink;
import org.flexhedra.web.pages.OptionWords;
import org.jspecify.annotations.Nullable;

/** What a form is to show: the texts in its fields, and their errors. It makes those fields. */
public final class FormState {
  /** What goes before a field's name, in that of the box which keeps its earlier value. */
  static final String KEEP = "keep_";

  private static final List<FormField.Choice> ZONES =
      Stream.concat(
              Stream.of("UTC"),
              ZoneId.getAvailableZoneIds().stream()
                  .filter(
                      id ->
                          id.matches(
                              "(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific)/.*"))
                  .sorted())
          .map(id -> new FormField.Choice(id, id.replace('_', ' ')))
          .toList();

  private final Map<String, String> texts;
  private final Map<String, String> errors = new LinkedHashMap<>();
  private final Set<String> keepable = new HashSet<>();
  private final Map<String, List<FileLink>> keptFiles = new HashMap<>();
  private final Set<String> withFile = new HashSet<>();
  private final Map<String, List<String>> asked = new HashMap<>();

  public FormState(Map<String, String> texts) {
    this.texts = new HashMap<>(texts);
  }

  public String text(String name) {
    return texts.getOrDefault(name, "");
  }

  public void set(String name, String text) {
    texts.put(name, text);
  }

  /** Notes that a field has an earlier value that cannot be typed. */
  void offerToKeep(String name) {
    keepable.add(name);
  }

  /** Names a file of a field's earlier value. */
  void addKeptFile(String name, FileLink file) {
    keptFiles.computeIfAbsent(name, same -> new ArrayList<>()).add(file);
  }

  void noteChosenFile(String name) {
    withFile.add(name);
  }

  /** Notes an error. The empty name stands for the form as a whole. */
  public void refuse(String name, String message) {
    errors.putIfAbsent(name, message);
  }

  /**
   * A field's value. If the reader refuses its text, there is none, and the field has that error.
   */
  public <T> @Nullable T read(String name, Function<String, T> reader) {
    try {
      return reader.apply(text(name));
    } catch (InvalidInputException wrong) {
      refuse(name, OptionWords.of(wrong));
      return null;
    }
  }

  /** Notes that a message names a field, with any values that it proposes. */
  public void ask(String name, List<String> proposed) {
    asked.put(name, proposed);
  }

  boolean isAsked(String name) {
    return asked.containsKey(name);
  }

  List<String> proposedFor(String name) {
    return asked.getOrDefault(name, List.of());
  }

  public boolean hasErrors() {
    return !errors.isEmpty();
  }

  /** A field's error, or an empty text. */
  public String errorOf(String name) {
    return errors.getOrDefault(name, "");
  }

  /** What stands above the form, or an empty text. */
  public String summary() {
    if (errors.containsKey("") || errors.isEmpty()) {
      return errorOf("");
    }
    return errors.size() == 1
        ? "Nothing was changed. One field needs mending."
        : "Nothing was changed. " + errors.size() + " fields need mending.";
  }

  public FormField field(String name, String label, String help, FormField.Kind kind) {
    // A browser would drop a time that its own control cannot hold.
    boolean isOddTime =
        kind == FormField.Kind.TIME && !text(name).matches("(\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d)?");
    return field(name, label, help, isOddTime ? FormField.Kind.TEXT : kind, List.of());
  }

  /** A drop-down, whose first entry is for no choice. */
  public FormField list(
      String name, String label, String help, String none, List<FormField.Choice> choices) {
    return field(
        name,
        label,
        help,
        FormField.Kind.LIST,
        Stream.concat(Stream.of(new FormField.Choice("", none)), choices.stream()).toList());
  }

  public FormField zone(String help) {
    return field(
        Option.ZONE.key(), OptionWords.label(Option.ZONE), help, FormField.Kind.ZONE, ZONES);
  }

  /** A list that lacks the field's value gets it, as it would otherwise change unseen. */
  public FormField field(
      String name, String label, String help, FormField.Kind kind, List<FormField.Choice> choices) {
    String value = text(name);
    boolean isListed =
        choices.isEmpty()
            || value.isEmpty()
            || choices.stream().anyMatch(choice -> choice.value().equals(value));
    return new FormField(
        name,
        label,
        help,
        kind,
        value,
        isListed
            ? choices
            : Stream.concat(choices.stream(), Stream.of(new FormField.Choice(value, value)))
                .toList(),
        errorOf(name),
        keepable.contains(name) ? !text(KEEP + name).isEmpty() : null,
        keptFiles.getOrDefault(name, List.of()),
        withFile.contains(name),
        isAsked(name));
  }

  /** An option's field, made from its one declaration. */
  public FormField field(Option option) {
    return field(option, option.help());
  }

  public FormField field(Option option, String help) {
    String label =
        OptionWords.label(option) + (option.placeholder().startsWith("KW") ? ", kW" : "");
    List<String> proposed = proposedFor(option.key());
    if (!proposed.isEmpty()) {
      return field(
          option.key(),
          label,
          help,
          FormField.Kind.PROPOSING,
          proposed.stream().map(value -> new FormField.Choice(value, value)).toList());
    }
    return !Choices.of(option).isEmpty()
        ? list(option.key(), label, help, "Automatic", choicesOf(Choices.of(option)))
        : field(
            option.key(),
            label,
            help,
            switch (option.type()) {
              case FLAG -> FormField.Kind.CHECKBOX;
              case NUMBER, WHOLE -> FormField.Kind.NUMBER;
              case TEXT ->
                  option.placeholder().equals("TIME") ? FormField.Kind.TIME : FormField.Kind.TEXT;
              case TEXTS, NAMED_NUMBERS -> FormField.Kind.LINES;
              case NAMED_SERIES -> FormField.Kind.LINES_AND_FILES;
              case SERIES -> FormField.Kind.SERIES;
              case TABLE -> FormField.Kind.FILE;
            });
  }

  public static List<FormField.Choice> choicesOf(List<String> values) {
    return values.stream()
        .map(value -> new FormField.Choice(value, OptionWords.choice(value)))
        .toList();
  }
}
