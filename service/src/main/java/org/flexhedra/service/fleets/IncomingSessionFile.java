package org.flexhedra.service.fleets;

import java.util.Optional;
import java.util.function.Supplier;
import org.flexhedra.service.ReadingNote;

/**
 * A file of charging sessions that a user is uploading to a fleet, as it is handed to {@link
 * Fleets} to be read. A file that was chosen on the web pages has a name, and the fleet keeps a
 * copy of it. A file that was sent through the API has no name, and only its sessions are kept.
 *
 * @param fileName the name of the file, if somebody chose it on the web pages
 */
public record IncomingSessionFile(Supplier<LogFile> content, Optional<String> fileName) {
  /** A log that was sent through the API. */
  static IncomingSessionFile unnamed(Supplier<LogFile> content) {
    return new IncomingSessionFile(content, Optional.empty());
  }

  /** The note on how the log was read, under its file's name. */
  ReadingNote named(ReadingNote reading) {
    return new ReadingNote(
        fileName.orElse(reading.source()), reading.description(), reading.warnings());
  }
}
