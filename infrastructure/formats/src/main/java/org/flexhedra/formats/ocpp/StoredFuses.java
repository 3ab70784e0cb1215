package org.flexhedra.formats.ocpp;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Function;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.ProofTerm;
import org.flexhedra.formats.write.SummaryJson;

/**
 * Reads back what a plan's hard limit left for the cars: the connection's from the summary, and the
 * circuits' from their table.
 */
@Internal
public final class StoredFuses {
  private final Map<String, List<PowerSpan>> roomByName = new HashMap<>();
  private final Circuits.Builder tree = Circuits.builder();
  private boolean hasCircuits;

  private StoredFuses() {}

  /** Empty for a plan with no hard limit. */
  public static Optional<HardLimits> read(Function<String, Input> files) {
    StoredFuses stored = new StoredFuses();
    read(files.apply(PlanFiles.SUMMARY), stored::readSummary);
    if (stored.roomByName.isEmpty()) {
      return Optional.empty();
    }
    if (stored.hasCircuits) {
      read(files.apply(PlanFiles.FUSES), stored::readCircuits);
    }
    return Optional.of(stored.on(stored.tree.build()));
  }

  /** What the hard limit lets the fleet give back through each circuit, from the plan's proof. */
  static HardLimits readExport(Function<String, Input> files, Circuits circuits) {
    StoredFuses stored = new StoredFuses();
    read(files.apply(PlanFiles.PROOF), stored::readExportRooms);
    return stored.on(circuits);
  }

  private HardLimits on(Circuits circuits) {
    return new HardLimits(
        SiteLimits.inKw(circuits),
        false,
        circuit -> roomByName.getOrDefault(circuits.name(circuit), List.of()));
  }

  private void readExportRooms(InputStream in) throws IOException {
    try (CsvReader<NamedCsvRecord> rows =
        CsvReader.builder().detectBomHeader(true).ofNamedCsvRecord(in)) {
      for (NamedCsvRecord row : rows) {
        if (row.getField("term").equals(Names.ofState(ProofTerm.EXPORT_ROOM_KW))) {
          add(
              FormulaGuard.removed(row.getField("circuit")),
              row.getField("start"),
              row.getField("end"),
              row.getField("value"));
        }
      }
    }
    if (!roomByName.containsKey("")) {
      throw new NoSuchElementException("The connection has no room for giving back.");
    }
  }

  private interface Reader {
    void read(InputStream in) throws IOException;
  }

  private static void read(Input file, Reader reader) {
    try (file;
        InputStream in = file.open()) {
      reader.read(in);
    } catch (IOException
        | UncheckedIOException
        | CsvParseException
        | DateTimeException
        | NoSuchElementException
        | NumberFormatException wrong) {
      throw new InvalidInputException(file.name() + " is damaged." + StoredPlan.REMAKE, wrong);
    }
  }

  private void readSummary(InputStream in) throws IOException {
    try (JsonParser json = new JsonFactory().createParser(in)) {
      for (json.nextToken(); json.nextToken() == JsonToken.FIELD_NAME; json.skipChildren()) {
        boolean wanted = json.currentName().equals(SummaryJson.HARD_ROOM);
        hasCircuits |= json.currentName().equals(SummaryJson.CIRCUITS);
        for (boolean isList = json.nextToken() == JsonToken.START_ARRAY;
            wanted && isList && json.nextToken() == JsonToken.START_OBJECT; ) {
          Map<String, String> piece = new HashMap<>();
          while (json.nextToken() == JsonToken.FIELD_NAME) {
            json.nextToken();
            piece.put(json.currentName(), json.getText());
          }
          add(
              "",
              piece.getOrDefault("from", ""),
              piece.getOrDefault("to", ""),
              piece.getOrDefault("power_kw", ""));
        }
      }
    }
  }

  private void readCircuits(InputStream in) throws IOException {
    try (CsvReader<NamedCsvRecord> rows =
        CsvReader.builder().detectBomHeader(true).ofNamedCsvRecord(in)) {
      for (NamedCsvRecord row : rows) {
        String name = FormulaGuard.removed(row.getField("circuit"));
        if (!roomByName.containsKey(name)) {
          tree.add(name, FormulaGuard.removed(row.getField("parent")), Double.POSITIVE_INFINITY);
        }
        if (!row.getField("room_kw").isEmpty()) {
          add(name, row.getField("start"), row.getField("end"), row.getField("room_kw"));
        }
      }
    }
  }

  private void add(String name, String start, String end, String kw) {
    roomByName
        .computeIfAbsent(name, own -> new ArrayList<>())
        .add(
            new PowerSpan(
                StoredPlan.time(start).getEpochSecond(),
                StoredPlan.time(end).getEpochSecond(),
                Double.parseDouble(kw)));
  }
}
