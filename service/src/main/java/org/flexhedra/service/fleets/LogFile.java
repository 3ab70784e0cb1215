package org.flexhedra.service.fleets;

import java.io.InputStream;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.service.ReadingNote;

/**
 * One uploaded file of charging sessions (a log), which the service can read without knowing
 * whether it is CSV, JSON or a workbook. {@link FleetDocuments} opens one. It can be read more than
 * once, as with other options. Close it afterwards, as it may hold a temporary file.
 */
public interface LogFile extends AutoCloseable {

  /**
   * The sheets and columns that a user could choose from. Each list is empty where it cannot be
   * told.
   */
  record Layout(List<String> sheets, List<String> columns) {}

  /**
   * What reading a log found, apart from its sessions.
   *
   * @param skipped the rows that cannot be sessions, by line
   * @param rowsRead the number of sessions and skipped rows
   * @param hasIds whether the ids are the log's own, and not its line numbers
   */
  record Outcome(List<Problem> skipped, int rowsRead, ReadingNote reading, boolean hasIds) {}

  /** The bytes from the start, decompressed. */
  InputStream open();

  /** The file's sheets and columns. They can often be found even if its sessions cannot be read. */
  Layout layout(OptionValues options, ZoneId zone);

  /** The columns that are not empty, and have nothing but some of these values. */
  List<String> columnsWithOnly(Set<String> values, OptionValues options, ZoneId zone);

  /**
   * Hands on each session. A session keeps its battery even if it cannot discharge, as a later
   * plan's options may let it.
   */
  Outcome readSessions(OptionValues options, ZoneId zone, Consumer<Session> each);

  /** The same for a preview. Its warnings and reasons are left in {@link Spelling#MARKED} form. */
  Outcome previewSessions(OptionValues options, ZoneId zone, Consumer<Session> each);

  /** Hands on each session of a history, which is never planned itself. */
  Outcome readHistory(OptionValues options, ZoneId zone, Consumer<Session> each);

  @Override
  void close();
}
