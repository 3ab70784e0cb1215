package org.flexhedra.service.fleets;

import java.util.Optional;
import java.util.function.Supplier;
import org.flexhedra.service.ReadingNote;

/**
 * A log on its way to a fleet.
 *
 * @param fileName the name of a file which somebody chose on the pages. Only such a log is kept
 */
public record SentLog(Supplier<LogFile> content, Optional<String> fileName) {
  /** A log that was sent through the API. */
  static SentLog unnamed(Supplier<LogFile> content) {
    return new SentLog(content, Optional.empty());
  }

  /** The note on how the log was read, under its file's name. */
  ReadingNote named(ReadingNote reading) {
    return new ReadingNote(
        fileName.orElse(reading.source()), reading.description(), reading.warnings());
  }
}
