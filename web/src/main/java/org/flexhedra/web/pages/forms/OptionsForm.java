package org.flexhedra.web.pages.forms;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.internal.options.OptionFaults;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.service.fleets.UnusedCircuits;
import org.flexhedra.web.pages.OptionWords;
import org.jspecify.annotations.Nullable;

/**
 * Turns the form of a plan, an offer or a live fleet into options, and earlier options into that
 * form.
 */
public final class OptionsForm {
  static final String FEED = "feed";
  static final String SAMPLE = "sample";
  static final String OWN_HISTORY = "own_history";
  static final String CIRCUIT_COLUMN = "column_of_circuits";
  static final List<String> OF_CHARGERS = List.of("version", "unit", "phases");

  private static final Map<String, String> SAMPLE_TARIFF =
      Map.of(
          "text",
          "from,to,price_per_kwh\n"
              + "07:00,17:00,0.24\n"
              + "17:00,21:00,0.38\n"
              + "21:00,01:00,0.2\n"
              + "01:00,07:00,0.12\n");

  final FormState state;
  final List<Option> known;
  final OptionValues earlier;

  private OptionsForm(Map<String, String> texts, List<Option> known, OptionValues earlier) {
    state = new FormState(texts);
    this.known = known.stream().filter(option -> option != Option.SOLVER).toList();
    this.earlier = earlier.only(this.known);
    this.known.stream()
        .filter(option -> this.earlier.has(option) && typed(option).isEmpty())
        .forEach(option -> state.offerToKeep(option.key()));
  }

  /** A form that starts from earlier options. */
  public static OptionsForm from(List<Option> known, OptionValues earlier) {
    OptionsForm form = new OptionsForm(Map.of(), known, earlier);
    for (Option option : form.known) {
      form.typed(option)
          .orElse(Map.of(FormState.KEEP + option.key(), "true"))
          .forEach(form.state::set);
    }
    return form;
  }

  /** The form that was posted. */
  public static OptionsForm posted(Form form, List<Option> known, OptionValues earlier) {
    OptionsForm posted = new OptionsForm(form.texts(), known, earlier);
    known.stream()
        .map(Option::key)
        .filter(name -> !form.fileName(name).isEmpty())
        .forEach(posted.state::noteChosenFile);
    return posted;
  }

  /** The options that show what a plan can do, for sessions that are made up. */
  public OptionsForm withSample() {
    state.set(FEED, SAMPLE);
    state.set(Option.LIMIT.key(), "300");
    return this;
  }

  /** The texts of the fields that hold an earlier option, unless it cannot be typed. */
  private Optional<Map<String, String>> typed(Option option) {
    Object value = earlier.raw(option).orElse("");
    if (option == Option.OCPP && value instanceof Map<?, ?> chargers) {
      return Optional.of(
          OF_CHARGERS.stream()
              .collect(
                  Collectors.toMap(
                      part -> "ocpp_" + part, part -> chosen(part, chargers.get(part)))));
    }
    if (option == Option.DEFAULTS && value instanceof Map<?, ?> defaults) {
      return Optional.of(DefaultsFields.textsOf(defaults));
    }
    if (value.equals(SAMPLE_TARIFF)) {
      return Optional.of(Map.of(FEED, SAMPLE));
    }
    if (option.type() == Option.Type.NAMED_SERIES && value instanceof Map) {
      return new CircuitLines(option, earlier).text().map(lines -> Map.of(option.key(), lines));
    }
    if (option.type() == Option.Type.NAMED_NUMBERS && value instanceof Map<?, ?> numbers) {
      return Optional.of(
          Map.of(
              option.key(),
              numbers.entrySet().stream()
                  .map(own -> own.getKey() + "=" + own.getValue())
                  .collect(Collectors.joining("\n"))));
    }
    if (value instanceof Map<?, ?> named) {
      return option == Option.PRICES && named.containsKey(FEED)
          ? Optional.of(
              Map.of(
                  FEED,
                  Stream.of(FEED, "area", "product")
                      .map(part -> Objects.toString(named.get(part), ""))
                      .collect(Collectors.joining(" "))
                      .strip()))
          : Optional.empty();
    }
    if (value instanceof List<?> list) {
      return list.stream().allMatch(String.class::isInstance)
          ? Optional.of(
              Map.of(
                  option.key(),
                  list.stream().map(Object::toString).collect(Collectors.joining("\n"))))
          : Optional.empty();
    }
    String text = value.toString();
    return Optional.of(
        option == Option.HISTORY
            ? Map.of(OWN_HISTORY, text.isEmpty() ? "" : "true")
            : Map.of(
                option.key(),
                option.type() == Option.Type.FLAG && text.equals("false") ? "" : text));
  }

  /**
   * Hands the posted options on. If they are refused, the form has their errors, and there is no
   * result.
   */
  public <T> Optional<T> submit(Form form, Function<OptionValues, T> use) {
    OptionValues options = optionsOf(form);
    try {
      if (!state.hasErrors()) {
        return Optional.of(use.apply(options));
      }
      OptionFaults.of(options).forEach(this::refuse);
    } catch (UnusedCircuits.Refusal unused) {
      state.refuse(Option.CIRCUITS.key(), OptionWords.of(unused));
      if (!unused.columns().isEmpty()) {
        state.ask(CIRCUIT_COLUMN, unused.columns());
        state.set(CIRCUIT_COLUMN, unused.columns().size() == 1 ? unused.columns().get(0) : "");
      }
    } catch (InvalidInputException refused) {
      if (refused.kind() != ErrorKind.INVALID_INPUT && refused.kind() != ErrorKind.CONFLICT) {
        throw refused;
      }
      OptionFaults.of(options).forEach(this::refuse);
      if (!state.hasErrors()) {
        // A message about a file may go on to name other options.
        refused.message().all(Part.Place.class).stream()
            .flatMap(place -> place.option().stream())
            .findFirst()
            .or(refused::option)
            .filter(known::contains)
            .ifPresentOrElse(
                option -> refuse(option, refused), () -> state.refuse("", OptionWords.of(refused)));
      }
    }
    return Optional.empty();
  }

  private void refuse(Option option, InvalidInputException refused) {
    Message message = refused.message();
    state.refuse(
        option == Option.OCPP ? "ocpp_version" : option.key(),
        OptionWords.of(atFieldOf(option, message)));
    List<String> columns = message.all(Part.Quoted.class).stream().map(Part.Quoted::text).toList();
    message.options().stream()
        .filter(named -> named != option)
        .forEach(named -> state.ask(named.key(), named.series().isPresent() ? columns : List.of()));
  }

  /** A message that stands at an option's field need not start with the name of that option. */
  private static Message atFieldOf(Option option, Message message) {
    List<Part> parts = new ArrayList<>(message.parts());
    if (parts.get(0) instanceof Part.Place file && file.option().equals(Optional.of(option))) {
      parts.set(
          0, new Part.Words("The file" + file.member().map(name -> " of " + name).orElse("")));
    } else if (parts.size() > 2
        && parts.get(0) == option
        && parts.get(2) instanceof Part.Quoted
        && Set.of(" ", ": ").contains(parts.get(1).toString())) {
      parts.subList(0, 2).clear();
    }
    return new Message(parts);
  }

  private OptionValues optionsOf(Form form) {
    OptionValues options = form.options(known);
    for (Option option : known) {
      if (option.type() == Option.Type.NAMED_SERIES) {
        options = withNamedFiles(options, option, form.enclosed(option.key()));
      } else if (!form.text(option.key()).isEmpty() && !form.fileName(option.key()).isEmpty()) {
        state.refuse(
            option.key(), "It has both a file and a number. Empty the number, or remove the file.");
      }
    }
    String feed =
        form.text("sample_tariff").isEmpty() || options.has(Option.PRICES)
            ? form.text(FEED)
            : SAMPLE;
    if (!feed.isEmpty()) {
      if (options.has(Option.PRICES)) {
        state.refuse(
            FEED, "You have also given prices of your own. Remove those, or choose “My own”.");
      }
      options = options.with(Option.PRICES, feed.equals(SAMPLE) ? SAMPLE_TARIFF : feedOf(feed));
    }
    if (!form.text(OWN_HISTORY).isEmpty() && !options.has(Option.HISTORY)) {
      options = options.with(Option.HISTORY, PlanOptions.OWN_HISTORY);
    }
    if (form.text("ocpp_version").isEmpty()
        && OF_CHARGERS.stream().anyMatch(part -> !form.text("ocpp_" + part).isEmpty())) {
      state.refuse(
          "ocpp_version",
          "A unit or phases are chosen for their profiles. Choose their version too.");
    }
    if (known.contains(Option.OCPP) && !form.text("ocpp_version").isEmpty()) {
      options = options.with(Option.OCPP, chargersOf(form));
    }
    Map<String, Object> defaults =
        known.contains(Option.DEFAULTS) ? DefaultsFields.read(state) : Map.of();
    if (!defaults.isEmpty()) {
      options = options.with(Option.DEFAULTS, defaults);
    }
    for (Option option : known) {
      if (earlier.has(option)
          && !options.has(option)
          && !form.text(FormState.KEEP + option.key()).isEmpty()) {
        options = options.with(option, earlier.raw(option).orElseThrow());
      }
    }
    return options;
  }

  /** Reads the lines of a series for each circuit, and refuses a chosen file that none names. */
  private OptionValues withNamedFiles(
      OptionValues options, Option option, Map<String, Object> files) {
    if (files.isEmpty() && !options.has(option)) {
      return options;
    }
    try {
      Map<String, Object> series = new CircuitLines(option, earlier).read(options, files);
      files.forEach(
          (name, file) -> {
            if (!series.containsValue(file)) {
              state.refuse(
                  option.key(),
                  "No line says which circuit "
                      + name
                      + " is for. Add one like Row A="
                      + name
                      + ", or remove the file.");
            }
          });
      return options.with(option, series);
    } catch (InvalidInputException refused) {
      refuse(option, refused);
      return options;
    }
  }

  private static Map<String, String> feedOf(String name) {
    List<String> parts = List.of((name + "  ").split(" ", 3));
    return Map.of(
        FEED, parts.get(0), "area", parts.get(1).strip(), "product", parts.get(2).strip());
  }

  /** What the form has no field for stays as it was. */
  private Map<String, Object> chargersOf(Form form) {
    Map<String, Object> chargers =
        new LinkedHashMap<>(
            JsonTree.object(earlier.raw(Option.OCPP).orElse(Map.of()), Option.OCPP.key()));
    OF_CHARGERS.forEach(
        part -> chargers.compute(part, (same, old) -> valueOfChoice(form.text("ocpp_" + part))));
    // A site has one voltage, and the form shows only the site's.
    if (!form.text(Option.VOLTAGE.key()).isEmpty()) {
      chargers.remove(Option.VOLTAGE.key());
    }
    return chargers;
  }

  /** A part of the policy's {@code ocpp} as its list in the form names it. */
  private static String chosen(String part, @Nullable Object value) {
    return value != null && part.equals(Option.PHASES.key())
        ? OptionValues.phases(value, part).toString()
        : Objects.toString(value, "");
  }

  /** The other way round. A number of phases is a number in the policy. */
  private static @Nullable Object valueOfChoice(String text) {
    if (text.isEmpty()) {
      return null;
    }
    return text.matches("\\d") ? Integer.valueOf(text) : text;
  }
}
