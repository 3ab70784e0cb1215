package org.flexhedra.formats.internal.options;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.DateOrder;
import org.flexhedra.formats.read.DecimalMark;
import org.flexhedra.formats.read.FileOptionsBuilder;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.internal.cells.Cells;

/** The options that say how to read files, and what holds for sessions that state nothing. */
public final class ReadingOptions {
  /** The options of a log. */
  public static final List<Option> OF_A_LOG =
      Option.in(Option.Group.SESSIONS, Option.Group.LOG, Option.Group.FILES);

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
              + Cells.quote(values.text(Option.ENCODING).orElse(""))
              + ". Give a name like UTF-8 or windows-1250.",
          unknown);
    }
  }

  /** How to read a log. */
  public static SessionOptions.Builder ofLog(OptionValues values, RunInputs inputs) {
    SessionOptions.Builder options = ofFile(SessionOptions.builder(), values, inputs);
    values.texts(Option.COLUMN).forEach(options::column);
    power(values, Option.MAX_POWER).ifPresent(options::maxPowerKw);
    power(values, Option.MIN_POWER).ifPresent(options::minPowerKw);
    values.percent(Option.EFFICIENCY).ifPresent(options::efficiencyPercent);
    return options;
  }

  /** Makes a session that was read earlier as if it had been read with these options. */
  public static UnaryOperator<Session> defaults(OptionValues values) {
    double maxKw = power(values, Option.MAX_POWER).orElse(0.0);
    double minKw = power(values, Option.MIN_POWER).orElse(Double.NaN);
    return maxKw == 0 && Double.isNaN(minKw)
        ? session -> session
        : session ->
            session.toBuilder()
                .maxPowerKw(session.maxPowerKw() > 0 ? session.maxPowerKw() : maxKw)
                .statedMinPowerKw(
                    Double.isNaN(session.statedMinPowerKw()) ? minKw : session.statedMinPowerKw())
                .build();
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
