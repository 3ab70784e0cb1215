package org.flexhedra.web.pages.live;

import java.time.Duration;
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
import org.flexhedra.formats.read.TimeText;
import org.flexhedra.service.live.BoardCar;
import org.flexhedra.service.live.CarChange;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormField;
import org.flexhedra.web.pages.forms.FormState;
import org.jspecify.annotations.Nullable;

/**
 * The form that changes a car's departure, energy and priority. It sends back what it showed, so
 * that only what was changed counts.
 */
public record CarForm(
    String token,
    String id,
    String error,
    FormField departure,
    FormField energy,
    FormField priority,
    String shownDeparture,
    String shownEnergy,
    String shownPriority) {
  private static final String DEPARTURE = "departure";
  private static final String ENERGY = "energy";
  private static final String PRIORITY = "priority";
  private static final String SHOWN = "shown_";
  private static final Duration LONGEST_STAY = Duration.ofDays(365);
  private static final double MOST_KWH = 10_000;

  static CarForm of(BoardCar car, ZoneId zone) {
    String departure =
        LocalDateTime.ofInstant(car.session().departure(), zone)
            .truncatedTo(ChronoUnit.MINUTES)
            .toString();
    String energy = Numbers.plain(Math.rint(100 * car.session().minEnergyKwh()) / 100);
    FormState state = new FormState(Map.of());
    // A guess is not offered as a value, as saving it unchanged would leave it a guess.
    Map.of(
            DEPARTURE,
            car.guessesDeparture() ? "" : departure,
            ENERGY,
            car.guessesEnergy() ? "" : energy,
            PRIORITY,
            Integer.toString(car.session().priority()))
        .forEach(
            (name, text) -> {
              state.set(name, text);
              state.set(SHOWN + name, text);
            });
    return of(car.session().id(), state, zone);
  }

  static CarForm of(String id, FormState state, ZoneId zone) {
    return new CarForm(
        IdTokens.of(id),
        id,
        state.summary(),
        state.field(
            DEPARTURE,
            "Leaves",
            "In " + Names.ofZone(zone) + "." + ifGuessed(state, DEPARTURE),
            FormField.Kind.TIME),
        state.field(
            ENERGY,
            "Energy, kWh",
            "For its whole stay, with what it has taken so far." + ifGuessed(state, ENERGY),
            FormField.Kind.NUMBER),
        // A phone's keys for numbers may lack the minus.
        state.field(
            PRIORITY,
            "Priority",
            "A whole number, usually 0. Where the limits cannot serve all, a higher one is served"
                + " first.",
            FormField.Kind.TEXT),
        state.text(SHOWN + DEPARTURE),
        state.text(SHOWN + ENERGY),
        state.text(SHOWN + PRIORITY));
  }

  private static String ifGuessed(FormState state, String name) {
    return state.text(SHOWN + name).isEmpty() ? " While this is empty, it is guessed." : "";
  }

  /** What a posted form changes. What is wrong with it goes into its state. */
  static CarChange changeIn(String id, FormState state, ZoneId zone, Instant now) {
    return new CarChange(
        id,
        changed(state, DEPARTURE, text -> departureOf(text, zone, now)),
        changed(state, ENERGY, CarForm::energyOf),
        null,
        changed(
            state,
            PRIORITY,
            text -> text.isEmpty() ? 0 : OptionValues.whole(text, "The priority")));
  }

  /**
   * Stores a change. What does not fit the rest of the car's session goes into the form's state.
   */
  static void submit(FormState state, CarChange change, Runnable store) {
    try {
      store.run();
    } catch (InvalidInputException unfit) {
      if (unfit.kind() != ErrorKind.INVALID_INPUT || change.chargesNow() != null) {
        throw unfit;
      }
      Message message = unfit.message();
      boolean isOfEnergy = message.parts().contains(new Part.Place(EventField.ENERGY));
      state.refuse(
          change.departure() == null || isOfEnergy ? ENERGY : DEPARTURE,
          OptionWords.of(message.withoutLabel()));
    }
  }

  private static <T> @Nullable T changed(FormState state, String name, Function<String, T> reader) {
    return state.text(name).equals(state.text(SHOWN + name)) ? null : state.read(name, reader);
  }

  private static Instant departureOf(String text, ZoneId zone, Instant now) {
    if (text.isEmpty()) {
      throw new InvalidInputException("Give the day and the time at which the car is to leave.");
    }
    Instant time = TimeText.parse(text, zone, "The time");
    if (!time.isAfter(now) || time.isAfter(now.plus(LONGEST_STAY))) {
      throw new InvalidInputException(
          Words.date(time, zone)
              + (time.isAfter(now) ? " is over a year away" : " is past")
              + ". Give the time at which the car is to leave.");
    }
    return time;
  }

  private static double energyOf(String text) {
    double kwh = OptionValues.number(Form.withDecimalPoint(text), "The energy");
    if (kwh < 0 || kwh > MOST_KWH) {
      throw new InvalidInputException(
          text + " kWh cannot be a car's energy. Give from 0 to " + Words.amount(MOST_KWH) + ".");
    }
    return kwh;
  }
}
