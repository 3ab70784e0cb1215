package org.flexhedra.documents;

import java.io.InputStream;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.application.SignalCheck;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.sessions.Field;
import org.flexhedra.formats.write.AnswerJson;
import org.flexhedra.formats.write.SessionsCsv;
import org.flexhedra.service.Document;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.capacity.Spool;
import org.flexhedra.service.fleets.FleetDocuments;
import org.flexhedra.service.fleets.LogFile;
import org.jspecify.annotations.Nullable;

/** Reads logs and writes sessions as the command line does. */
public final class FleetFormats implements FleetDocuments {
  @Override
  public LogFile log(String name, InputStream bytes) {
    return new InputLog(Input.spool(name, bytes));
  }

  @Override
  public List<Option> logOptions() {
    return ReadingOptions.OF_A_LOG;
  }

  @Override
  public String circuitChoice(String column) {
    return Field.CIRCUIT.option() + "=" + column;
  }

  @Override
  public Optional<String> circuitColumn(List<String> choices) {
    Map<Field, Choice> byField = new EnumMap<>(Field.class);
    choices.forEach(choice -> Field.choose(choice, byField));
    return Optional.ofNullable(byField.get(Field.CIRCUIT)).map(Choice::name);
  }

  @Override
  public Document sessions(Iterable<Session> sessions, ZoneId zone) {
    return SessionsCsv.whole(sessions, zone)::writeTo;
  }

  @Override
  public List<Map<String, @Nullable Object>> rows(List<Session> sessions, ZoneId zone) {
    return CsvRows.of(
        Spool.of(sessions(sessions, zone)), Optional.empty(), new ListPage(0, sessions.size()));
  }

  @Override
  public Document signalCheck(SignalCheck check) {
    return AnswerJson.of(check)::writeTo;
  }
}
