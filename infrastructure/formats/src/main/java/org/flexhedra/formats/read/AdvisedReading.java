package org.flexhedra.formats.read;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.names.Advice;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.Trials;
import org.flexhedra.formats.read.internal.sessions.Field;
import org.flexhedra.formats.read.internal.sessions.Request;
import org.flexhedra.formats.read.internal.source.Source;

/** Reads a log or a list of batteries so that its refusal advises only what has been tried. */
final class AdvisedReading {
  private AdvisedReading() {}

  /** {@code trial} reads the same file with other settings, and keeps nothing. */
  static <T> T of(Request request, Supplier<T> reading, Consumer<Request> trial) {
    try {
      return reading.get();
    } catch (InvalidInputException refusal) {
      throw Trials.sifted(
          Advice.changed(refusal, Option.COLUMN, spec -> keepingUnit(spec, request)),
          followed -> {
            trial.accept(following(request, followed));
            return Trials.Outcome.READ;
          });
    }
  }

  private static String keepingUnit(String spec, Request request) {
    return request.choices().entrySet().stream()
        .filter(own -> spec.startsWith(own.getKey().option() + "="))
        .map(own -> own.getValue().following(spec))
        .findFirst()
        .orElse(spec);
  }

  private static Request following(Request request, List<Advice> followed) {
    Map<Field, Choice> choices = new EnumMap<>(Field.class);
    choices.putAll(request.choices());
    for (Advice advice : followed) {
      if (advice.option() == Option.COLUMN) {
        Map<Field, Choice> advised = new EnumMap<>(Field.class);
        Field.choose(advice.value(), advised);
        choices.putAll(advised);
      }
    }
    return new Request(
        request.hints().following(followed),
        choices,
        request.choicesThatMayMiss(),
        request.maxPowerKw(),
        request.leastPower(),
        request.batteries(),
        request.keepsBatteries(),
        Source.UNWATCHED);
  }
}
