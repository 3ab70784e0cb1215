package org.flexhedra.service.fleets;

import java.util.Optional;
import java.util.function.Supplier;
import org.flexhedra.service.ReadingNote;

/**
 * A log on its way to a fleet.
 *
 * @param fileName that of a file which somebody chose on the pages. Only such a log is kept
 */
public record SentLog(Supplier<LogFile> content, Optional<String> fileName) {
  /** A program's log. */
  static SentLog unnamed(Supplier<LogFile> content) {
    return new SentLog(content, Optional.empty());
  }

  /** How it was read, under its file's name. */
  ReadingNote named(ReadingNote reading) {
    return new ReadingNote(
        fileName.orElse(reading.source()), reading.description(), reading.warnings());
  }
}
