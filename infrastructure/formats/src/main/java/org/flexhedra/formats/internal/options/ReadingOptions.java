package org.flexhedra.formats.internal.options;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.model.cars.BatteryDefaults;
import org.flexhedra.domain.internal.model.cars.SessionDefaults;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.DateOrder;
import org.flexhedra.formats.read.DecimalMark;
import org.flexhedra.formats.read.FileOptionsBuilder;
import org.flexhedra.formats.read.Percentages;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.internal.sessions.Field;

/** The options that say how to read files, and what holds for sessions that state nothing. */
public final class ReadingOptions {
  /** The options of a log. */
  public static final List<Option> OF_A_LOG =
      Option.in(
          Option.Group.SESSIONS, Option.Group.DISCHARGING, Option.Group.LOG, Option.Group.FILES);

  private ReadingOptions() {}

  static <B extends FileOptionsBuilder<B>> B ofFile(
      B builder, OptionValues values, RunInputs inputs) {
    builder
        .zone(inputs.zone())
        .spelling(inputs.spelling())
        .dateOrder(values.choice(Option.DATE_ORDER, DateOrder.values()).orElse(null))
        .decimalMark(values.choice(Option.DECIMAL, DecimalMark.values()).orElse(null))
        .sheet(values.text(Option.SHEET).orElse(null));
    try {
      return builder.encoding(values.text(Option.ENCODING).map(Charset::forName).orElse(null));
    } catch (IllegalArgumentException unknown) {
      throw new InvalidInputException(
          Option.ENCODING
              + ": Unknown encoding "
              + UserText.quote(values.text(Option.ENCODING).orElse(""))
              + ". Give a name like UTF-8 or windows-1250.",
          unknown);
    }
  }

  /** How to read a log. */
  public static SessionOptions.Builder ofLog(OptionValues values, RunInputs inputs) {
    SessionOptions.Builder options = ofFile(SessionOptions.builder(), values, inputs);
    values.texts(Option.COLUMN).forEach(options::column);
    if (values.has(Option.HISTORY)) {
      options.mayLack(Field.STATED_DEPARTURE);
    }
    maxPowerKw(values).ifPresent(options::maxPowerKw);
    return withBatteries(withLeastPower(options, values), values);
  }

  /** How to read a site's own batteries. */
  static SessionOptions ofBatteries(OptionValues values, RunInputs inputs) {
    return withBatteries(ofFile(SessionOptions.builder(), values, inputs), values)
        .minPowerKw(minPowerKw(values))
        .build();
  }

  static double minPowerKw(OptionValues values) {
    return power(values, Option.MIN_POWER).orElse(0.0);
  }

  private static SessionOptions.Builder withLeastPower(
      SessionOptions.Builder options, OptionValues values) {
    power(values, Option.MIN_POWER).ifPresent(options::minPowerKw);
    values
        .number(Option.MIN_CURRENT)
        .ifPresent(
            amperes ->
                options.minCurrent(
                    amperes, values.number(Option.VOLTAGE).orElse(SiteLimits.USUAL_VOLTS)));
    return options;
  }

  public static BatteryDefaults batteryDefaults(OptionValues values) {
    return withBatteries(SessionOptions.builder(), values).batteryDefaults();
  }

  private static SessionOptions.Builder withBatteries(
      SessionOptions.Builder options, OptionValues values) {
    Percentages.of(values, Option.EFFICIENCY).ifPresent(options::efficiencyPercent);
    power(values, Option.MAX_DISCHARGE).ifPresent(options::maxDischargeKw);
    Percentages.of(values, Option.MIN_SOC).ifPresent(options::minSocPercent);
    values.number(Option.WEAR).ifPresent(options::wearPerKwh);
    values.text(Option.CURVE).ifPresent(options::curve);
    return options;
  }

  /** Makes a session that was read earlier as if it had been read with these options. */
  public static SessionDefaults defaults(OptionValues values) {
    return new SessionDefaults(
        maxPowerKw(values).orElse(0.0),
        withLeastPower(SessionOptions.builder(), values).leastPower(),
        batteryDefaults(values));
  }

  private static Optional<Double> maxPowerKw(OptionValues values) {
    Optional<Double> usualKw = power(values, Option.MAX_POWER);
    return LoopOptions.defaultMaxPowerKw(values).or(() -> usualKw);
  }

  /** A default power, where 0 is none. */
  private static Optional<Double> power(OptionValues values, Option option) {
    Optional<Double> kw = values.number(option);
    if (kw.filter(value -> value < 0 || value > Session.MAX_QUANTITY).isPresent()) {
      throw values.wrong(option, "must be a power in kW from 0 to 1e9. Try " + option + " 7.4");
    }
    return kw.filter(value -> value > 0);
  }
}
