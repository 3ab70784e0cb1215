package org.flexhedra.service.fleets;

import java.util.Optional;
import java.util.function.Supplier;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.Reading;

/**
 * A log on its way to a fleet.
 *
 * @param fileName that of a file which somebody chose on the pages. Only such a log is kept
 */
public record SentLog(Supplier<Input> content, Optional<String> fileName) {
  /** A program's log. */
  static SentLog unnamed(Supplier<Input> content) {
    return new SentLog(content, Optional.empty());
  }

  /** How it was read, under its file's name. */
  Reading named(Reading reading) {
    return new Reading(
        fileName.orElse(reading.source()), reading.description(), reading.warnings());
  }
}
