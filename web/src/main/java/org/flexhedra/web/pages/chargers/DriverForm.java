package org.flexhedra.web.pages.chargers;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.function.Function;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.service.stations.DriverView;
import org.flexhedra.service.stations.Drivers;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormField;
import org.flexhedra.web.pages.forms.FormState;
import org.jspecify.annotations.Nullable;

/**
 * The form in which a driver says when the car leaves and how much it needs. It sends back what it
 * showed, so that only what was changed counts.
 *
 * @param stay that of the car which it was shown for
 */
public record DriverForm(
    String error,
    String stay,
    FormField departure,
    FormField energy,
    String shownDeparture,
    String shownEnergy) {
  static final String STAY = "stay";
  private static final String DEPARTURE = "departure";
  private static final String ENERGY = "energy";
  private static final String SHOWN = "shown_";

  /** A guess is not offered as a value, as saving it unchanged would leave it a guess. */
  static FormState stateOf(DriverView.Car car, ZoneId zone) {
    String departure =
        car.guessesDeparture()
            ? ""
            : LocalDateTime.ofInstant(car.departure(), zone)
                .truncatedTo(ChronoUnit.MINUTES)
                .toString();
    String energy =
        car.guessesEnergy() ? "" : Numbers.plain(Math.rint(100 * car.neededKwh()) / 100);
    return new FormState(
        Map.of(
            STAY,
            Integer.toString(car.stay()),
            DEPARTURE,
            departure,
            SHOWN + DEPARTURE,
            departure,
            ENERGY,
            energy,
            SHOWN + ENERGY,
            energy));
  }

  static DriverForm of(FormState state, ZoneId zone) {
    return new DriverForm(
        state.summary(),
        state.text(STAY),
        state.field(
            DEPARTURE,
            "When do you leave?",
            "In the site's time, " + Names.ofZone(zone) + ".",
            FormField.Kind.TIME),
        state.field(
            ENERGY,
            "How many kWh do you need?",
            "For the whole stay, with what is charged so far.",
            FormField.Kind.NUMBER),
        state.text(SHOWN + DEPARTURE),
        state.text(SHOWN + ENERGY));
  }

  /** Stores what a posted form changes. What is wrong with it goes into its state. */
  static void submit(FormState state, ZoneId zone, Drivers drivers, String link) {
    Instant departure = changed(state, DEPARTURE, text -> departureOf(text, zone));
    Double kwh = changed(state, ENERGY, DriverForm::energyOf);
    if (state.text(DEPARTURE).isEmpty() && state.text(ENERGY).isEmpty()) {
      state.refuse("", "Say when you leave, or how much you need, or both.");
    }
    if (state.hasErrors()) {
      return;
    }
    try {
      drivers.set(link, OptionValues.whole(state.text(STAY), "The stay"), departure, kwh);
    } catch (InvalidInputException refusal) {
      Message message = refusal.message();
      boolean isOfEnergy =
          departure == null || message.parts().contains(new Part.Place(EventField.ENERGY));
      state.refuse(
          refusal.kind() != ErrorKind.INVALID_INPUT ? "" : isOfEnergy ? ENERGY : DEPARTURE,
          Words.capitalised(OptionWords.of(message.withoutLabel())));
    }
  }

  private static <T> @Nullable T changed(FormState state, String name, Function<String, T> reader) {
    return state.text(name).equals(state.text(SHOWN + name)) ? null : state.read(name, reader);
  }

  /**
   * Of a time that comes twice as the clocks go back, it takes the first. A phone's picker cannot
   * tell them apart.
   */
  private static Instant departureOf(String text, ZoneId zone) {
    try {
      return LocalDateTime.parse(text).atZone(zone).toInstant();
    } catch (DateTimeException unreadable) {
      throw new InvalidInputException("Give the day and the time at which you leave.", unreadable);
    }
  }

  private static double energyOf(String text) {
    String number = Form.withDecimalPoint(text);
    if (!Numbers.isNumber(number)) {
      throw new InvalidInputException("Give the kWh as a number, such as 20.");
    }
    return Double.parseDouble(number);
  }
}
