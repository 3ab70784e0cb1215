package org.flexhedra.web.pages.chargers;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.formats.internal.options.Choices;
import org.flexhedra.service.accounts.Secrets;
import org.flexhedra.service.stations.StationSettings;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.pages.forms.FieldGroup;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormField;
import org.flexhedra.web.pages.forms.FormState;

/**
 * The form that adds a charger or changes its settings.
 *
 * @param seen the stamp of the settings that it started from
 */
public record ChargerForm(
    String error, String seen, List<FormField> usual, List<FieldGroup> groups) {
  static final String ID = "id";
  static final String SEEN = "seen";
  private static final String MAX_POWER = "max_power_kw";
  private static final String FALLBACK = "fallback_kw";

  /** The texts that show a charger's present settings. */
  static FormState stateOf(StationSettings settings) {
    return new FormState(
        Map.of(
            MAX_POWER,
            Numbers.plain(settings.maxPowerKw()),
            "phases",
            Objects.toString(settings.phases(), ""),
            "rotation",
            Objects.toString(settings.rotation(), ""),
            "circuit",
            settings.circuit(),
            FALLBACK,
            Numbers.plain(settings.fallbackKw()),
            "connectors",
            Integer.toString(settings.connectors()),
            "unit",
            Objects.toString(settings.overrides().unit(), ""),
            "max_periods",
            Objects.toString(settings.overrides().maxPeriods(), ""),
            "relative",
            Objects.toString(settings.overrides().relative(), ""),
            SEEN,
            stampOf(settings)));
  }

  static String stampOf(StationSettings settings) {
    return Secrets.hash(settings.toString());
  }

  static ChargerForm of(FormState state, boolean isNew, List<String> circuits) {
    List<FormField> usual = new ArrayList<>();
    if (isNew) {
      usual.add(
          state.field(
              ID,
              "Id",
              "As it is set in the charger, such as bay-1. It cannot be changed later.",
              FormField.Kind.TEXT));
    }
    usual.add(
        state.field(
            MAX_POWER,
            "Maximum power, kW",
            "The most that one connector delivers.",
            FormField.Kind.NUMBER));
    usual.add(
        state.list(
            "phases",
            "Phases",
            "",
            "Guess from its power",
            FormState.choicesOf(Choices.of(Option.PHASES))));
    usual.add(
        state.field(
            "connectors",
            "Connectors",
            "1 if empty. More are added as the charger reports them.",
            FormField.Kind.NUMBER));
    usual.add(
        circuits.isEmpty()
            ? state.field(
                "circuit",
                "Circuit",
                "What feeds it. It counts once the live settings have circuits.",
                FormField.Kind.TEXT)
            : state.list(
                "circuit",
                "Circuit",
                "What feeds it.",
                "The site's connection",
                circuits.stream().map(name -> new FormField.Choice(name, name)).toList()));
    usual.add(
        state.field(
            "rotation",
            "Rotation",
            "The site's lines in the charger's order, as L2L3L1, or L2 for one phase. Its circuit's"
                + " if empty.",
            FormField.Kind.TEXT));
    usual.add(
        state.field(
            FALLBACK,
            "Fallback power, kW",
            "For a car that comes while the charger is offline. It is kept free under the limits. 0"
                + " if empty.",
            FormField.Kind.NUMBER));
    List<FormField> overrides =
        List.of(
            state.list(
                "unit",
                "Unit of its profiles",
                "",
                "As the charger says",
                List.of(new FormField.Choice("A", "Amperes"), new FormField.Choice("W", "Watts"))),
            state.field(
                "max_periods",
                "Most periods in a profile",
                "As the charger says if empty.",
                FormField.Kind.NUMBER),
            state.list(
                "relative",
                "Times in its profiles",
                "Relative times count from the start of charging.",
                "Whichever it accepts",
                List.of(
                    new FormField.Choice("false", "Absolute"),
                    new FormField.Choice("true", "Relative"))));
    return new ChargerForm(
        state.summary(),
        state.text(SEEN),
        usual,
        List.of(new FieldGroup("Override what it accepts", overrides)));
  }

  /** The settings in a posted form. If there are none, the form's state has the errors. */
  static Optional<StationSettings> settingsIn(FormState state) {
    Map<String, String> sound = new HashMap<>();
    // The reader stops at its first fault, so it is given one more field at a time.
    for (String name : StationSettings.FIELDS) {
      sound.put(name, state.text(name));
      try {
        settingsIn(sound, "");
      } catch (InvalidInputException wrong) {
        state.refuse(
            name,
            Words.capitalised(
                OptionWords.of(wrong)
                    .replaceFirst("^" + name + ": ", "")
                    .replace(MAX_POWER, "maximum power")));
        if (name.equals(MAX_POWER)) {
          break;
        }
        sound.remove(name);
      }
    }
    return state.hasErrors() ? Optional.empty() : Optional.of(settingsIn(sound, ""));
  }

  /** The settings in some texts that a person wrote, in a form or in a table. */
  static StationSettings settingsIn(Map<String, String> texts, String place) {
    Map<String, String> fields = new HashMap<>(texts);
    fields.remove(ID);
    Stream.of(MAX_POWER, FALLBACK)
        .forEach(
            name -> fields.computeIfPresent(name, (same, text) -> Form.withDecimalPoint(text)));
    return StationSettings.read(fields, place);
  }

  /** Shows why sound settings were not stored. */
  static void refuse(FormState state, InvalidInputException refusal) {
    if (refusal.kind() != ErrorKind.INVALID_INPUT && refusal.kind() != ErrorKind.TOO_LARGE) {
      throw refusal;
    }
    Message message = refusal.message();
    state.refuse(
        message.parts().contains(new Part.Place(ID)) ? ID : "",
        OptionWords.of(message.withoutLabel()));
  }
}
