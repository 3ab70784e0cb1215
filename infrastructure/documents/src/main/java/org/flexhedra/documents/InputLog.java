package org.flexhedra.documents;

import java.io.InputStream;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.LogLayout;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.formats.read.StreamedLog;
import org.flexhedra.service.fleets.LogFile;

/** A log in any format that {@link SessionReader} knows. */
final class InputLog implements LogFile {
  private final Input input;

  InputLog(Input input) {
    this.input = input;
  }

  @Override
  public InputStream open() {
    return input.open();
  }

  @Override
  public LogFile.Layout layout(OptionValues options, ZoneId zone) {
    LogLayout found = LogLayout.of(input, readingOptions(options, zone).build());
    return new LogFile.Layout(found.sheets(), found.columns());
  }

  @Override
  public List<String> columnsWithOnly(Set<String> values, OptionValues options, ZoneId zone) {
    return LogLayout.columnsWithOnly(
        values, input, readingOptions(options, zone).keepingBatteries().build());
  }

  @Override
  public LogFile.Outcome readSessions(OptionValues options, ZoneId zone, Consumer<Session> each) {
    return read(readingOptions(options, zone).keepingBatteries().build(), each);
  }

  @Override
  public LogFile.Outcome previewSessions(
      OptionValues options, ZoneId zone, Consumer<Session> each) {
    return read(
        readingOptions(options, zone).keepingBatteries().spelling(Spelling.MARKED).build(), each);
  }

  @Override
  public LogFile.Outcome readHistory(OptionValues options, ZoneId zone, Consumer<Session> each) {
    return read(readingOptions(options, zone).build(), each);
  }

  @Override
  public void close() {
    input.close();
  }

  private LogFile.Outcome read(SessionOptions options, Consumer<Session> each) {
    StreamedLog log = SessionReader.stream(input, options, each);
    return new LogFile.Outcome(
        log.skipped(), log.rowsRead(), Notes.noteOf(log.reading()), log.hasIds());
  }

  private static SessionOptions.Builder readingOptions(OptionValues options, ZoneId zone) {
    return ReadingOptions.ofLog(options, RunInputs.ofRequest(zone));
  }
}
