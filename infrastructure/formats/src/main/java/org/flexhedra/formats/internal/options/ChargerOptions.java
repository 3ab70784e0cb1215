package org.flexhedra.formats.internal.options;

import java.util.function.Supplier;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.Profiles;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.ocpp.OcppPayloads;

/** Turns a stored plan into payloads, as the options say. */
public record ChargerOptions(OptionValues values, Spelling spelling) {
  /** The limits for a plan, which is not read if an option is missing. */
  public Profiles profiles(Supplier<ProfileRequest.Builder> plan) {
    version();
    return Profiles.of(request(plan.get()));
  }

  /** A request with what the chargers accept. */
  public ProfileRequest request(ProfileRequest.Builder request) {
    request.spelling(spelling);
    values.choice(Option.UNIT, ProfileRequest.Unit.values()).ifPresent(request::unit);
    values.choice(Option.AFTER_END, ProfileRequest.AfterEnd.values()).ifPresent(request::afterEnd);
    values.whole(Option.MAX_PERIODS).ifPresent(request::maxPeriods);
    values
        .raw(Option.PHASES)
        .map(value -> OptionValues.phases(value, Option.PHASES.toString()))
        .ifPresent(phases -> setPhases(request, phases));
    values.number(Option.VOLTAGE).ifPresent(request::volts);
    return request.build();
  }

  private static void setPhases(ProfileRequest.Builder request, Phases phases) {
    if (phases == Phases.DC) {
      request.dc();
    } else {
      request.phases(phases.lines());
    }
  }

  public OcppPayloads payloads(Profiles profiles) {
    return new OcppPayloads(
        profiles,
        version(),
        values.whole(Option.CONNECTOR).orElse(null),
        values.text(Option.TRANSACTION).orElse(null));
  }

  public String version() {
    return values
        .text(Option.VERSION)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    Option.VERSION
                        + " is missing. Give one of "
                        + String.join(", ", Choices.of(Option.VERSION))
                        + "."));
  }
}
