package org.flexhedra.cli.options;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import org.flexhedra.application.Method;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.Scheduler;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.internal.Names;
import org.flexhedra.formats.read.DateOrder;
import org.flexhedra.formats.read.DecimalMark;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Turns the text of options into values, with messages that say what is allowed. */
public final class Converters {

  private Converters() {}

  /** Registers them all, on the commands that have been added. */
  public static void register(CommandLine line) {
    line.registerConverter(Double.class, Converters::number);
    line.registerConverter(double.class, Converters::number);
    line.registerConverter(ZoneId.class, Converters::zone);
    line.registerConverter(LocalDate.class, Converters::date);
    line.registerConverter(Charset.class, Converters::charset);
    choices(line, Objective.class, "objective");
    choices(line, Method.class, "method");
    choices(line, Scheduler.class, "scheduler");
    choices(line, ProfileRequest.Unit.class, "unit");
    choices(line, ProfileRequest.AfterEnd.class, "choice");
    choices(line, FleetProfile.class, "profile");
    choices(line, DateOrder.class, "date order");
    choices(line, DecimalMark.class, "decimal mark");
  }

  /** The message for bad usage, without the Java types that picocli would name. */
  public static String messageOf(ParameterException failure) {
    if (failure.getCause() instanceof InvalidInputException cause
        && failure.getArgSpec() instanceof CommandLine.Model.OptionSpec option) {
      return option.longestName() + ": " + cause.getMessage();
    }
    return String.valueOf(failure.getMessage()).replaceAll("an int$|a long$", "a whole number");
  }

  private static <E extends Enum<E>> void choices(CommandLine line, Class<E> type, String what) {
    line.registerConverter(type, text -> Names.choice(text, type.getEnumConstants(), what));
  }

  static double number(String text) {
    if (!Numbers.isNumber(text) || !Double.isFinite(Double.parseDouble(text))) {
      throw new InvalidInputException(
          "\"" + text + "\" is not a number. Write it like 7.4, with a point and no unit.");
    }
    return Double.parseDouble(text);
  }

  private static ZoneId zone(String text) {
    try {
      return ZoneId.of(text);
    } catch (DateTimeException unknown) {
      throw new InvalidInputException(
          "Unknown zone \"" + text + "\". Give a name like Europe/Berlin, or UTC.", unknown);
    }
  }

  private static LocalDate date(String text) {
    try {
      return LocalDate.parse(text);
    } catch (DateTimeException wrong) {
      throw new InvalidInputException(
          "\"" + text + "\" is not a date. Write it like 2026-01-15.", wrong);
    }
  }

  private static Charset charset(String text) {
    try {
      return Charset.forName(text);
    } catch (IllegalArgumentException unknown) {
      throw new InvalidInputException(
          "Unknown encoding \"" + text + "\". Give a name like UTF-8 or windows-1250.", unknown);
    }
  }
}
