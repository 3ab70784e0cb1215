package org.flexhedra.cli.usage;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.internal.options.Choices;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives a command a flag for each of its options, and reads their values. */
public final class Flags {
  private Flags() {}

  /** Adds the flags, each with the text that {@code help} gives for it. */
  public static void declare(
      CommandSpec command, List<Option> options, Function<Option, String> help) {
    for (Option option : options) {
      OptionSpec.Builder flag =
          OptionSpec.builder(Spelling.FLAGS.of(option))
              .description(help.apply(option).replace("%", "%%"))
              .completionCandidates(Choices.of(option));
      switch (option.type()) {
        case FLAG -> flag.type(boolean.class);
        case TEXTS, NAMED_SERIES, NAMED_NUMBERS ->
            flag.type(List.class).auxiliaryTypes(String.class).paramLabel(option.placeholder());
        default -> flag.type(String.class).paramLabel(option.placeholder());
      }
      command.addOption(flag.build());
    }
  }

  /** The values of the flags that were given. */
  public static OptionValues read(CommandSpec command, List<Option> options) {
    Map<String, Object> given = new LinkedHashMap<>();
    for (Option option : options) {
      OptionSpec flag =
          command.commandLine().getParseResult().matchedOption(Spelling.FLAGS.of(option));
      if (flag != null) {
        given.put(
            option.key(),
            switch (option.type()) {
              case SERIES -> numberOrFile(option, flag.getValue());
              case NAMED_SERIES ->
                  OptionValues.pairs(option, flag.getValue(), text -> numberOrFile(option, text));
              case TABLE ->
                  option == Option.DEFAULTS
                      ? OptionValues.listedPairs(option, flag.getValue())
                      : new OptionValues.LocalFile(flag.getValue());
              default -> flag.<Object>getValue();
            });
      }
    }
    return OptionValues.of(given, options);
  }

  private static Object numberOrFile(Option option, String text) {
    boolean isUsuallyNumber = option == Option.LIMIT || option == Option.PRICE_SLOPE;
    boolean isFile = text.equals("-") || Files.exists(Path.of(text));
    if (Numbers.isNumber(text) && (isUsuallyNumber || !isFile)) {
      return text;
    }
    if (!isFile) {
      OptionValues.requireNoCurrent(option, text);
    }
    if (isUsuallyNumber && !isFile) {
      throw new InvalidInputException(
          option
              + " "
              + text
              + " is neither a number nor a file that exists. Write a number like 7.4, with a point"
              + " and no unit.");
    }
    return new OptionValues.LocalFile(text);
  }
}
