package org.flexhedra.cli.usage;

import java.time.DateTimeException;
import java.time.LocalDate;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.internal.Names;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Turns the text of options into values, with messages that say what is allowed. */
public final class Converters {

  private Converters() {}

  /** Registers them all, on the commands that have been added. */
  public static void register(CommandLine line) {
    line.registerConverter(LocalDate.class, Converters::date);
    choices(line, FleetProfile.class, "profile");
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

  private static LocalDate date(String text) {
    try {
      return LocalDate.parse(text);
    } catch (DateTimeException wrong) {
      throw new InvalidInputException(
          "\"" + text + "\" is not a date. Write it like 2026-01-15.", wrong);
    }
  }
}
