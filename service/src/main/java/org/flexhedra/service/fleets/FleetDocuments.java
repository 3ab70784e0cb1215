package org.flexhedra.service.fleets;

import java.io.InputStream;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.application.SignalCheck;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.Document;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the files of fleets, so that the service itself needs to know no format. It
 * opens an uploaded file of charging sessions (a log), and writes sessions as CSV and the result of
 * a signal check as JSON. The module {@code documents} implements this interface.
 */
public interface FleetDocuments {
  /** A copy of a stream as a log, which messages call {@code name}. The stream is left open. */
  LogFile log(String name, InputStream bytes);

  /** The options that say how to read a log. */
  List<Option> logOptions();

  /** The value of {@link Option#COLUMN} that takes a column for the circuits. */
  String circuitChoice(String column);

  /**
   * The column that some values of {@link Option#COLUMN} take for the circuits, if they take one.
   */
  Optional<String> circuitColumn(List<String> choices);

  /** Sessions as CSV. */
  Document sessions(Iterable<Session> sessions, ZoneId zone);

  /** The rows of that CSV. A cell is a text, a number or null. */
  List<Map<String, @Nullable Object>> rows(List<Session> sessions, ZoneId zone);

  /** Whether a fleet can follow a signal, as JSON. */
  Document signalCheck(SignalCheck check);
}
