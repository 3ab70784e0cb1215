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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.application.ProfileRequest;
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
 * Reads back what a plan's payloads must keep. What a hard limit left for the cars on the
 * connection is in the summary, and on the circuits in their table. The lines are in the proof.
 */
@Internal
public final class StoredFuses {
  private final Function<String, Input> files;
  private final Map<ProofTerm.Place, List<PowerSpan>> toDraw = new HashMap<>();
  private final Circuits.Builder tree = Circuits.builder();
  private final Set<String> circuits = new HashSet<>();
  private boolean hasCircuits;
  private boolean hasLines;
  private double connectionA = Double.POSITIVE_INFINITY;
  private double volts = SiteLimits.USUAL_VOLTS;

  private StoredFuses(Function<String, Input> files) {
    this.files = files;
  }

  /** {@code files} opens one of the plan's files by its name. */
  public static StoredFuses read(Function<String, Input> files) {
    StoredFuses stored = new StoredFuses(files);
    read(files.apply(PlanFiles.SUMMARY), stored::readSummary);
    boolean isHard = !stored.toDraw.isEmpty();
    if (isHard && stored.hasCircuits) {
      stored.forEachRow(PlanFiles.FUSES, stored::addCircuit);
    }
    if (stored.hasLines) {
      stored.forEachRow(PlanFiles.PROOF, stored::addOfLines);
      SiteLimits site = stored.site();
      if (!site.hasLines()
          || (isHard
              && !site.lines()
                  .allMatch(line -> stored.toDraw.containsKey(ProofTerm.Place.of(site, line))))) {
        throw new InvalidInputException(
            PlanFiles.PROOF + " lacks some of the plan's lines." + StoredPlan.REMAKE);
      }
    }
    return stored;
  }

  /** What the hard limit leaves for charging; empty for a plan with no hard limit. */
  public Optional<HardLimits> toDraw() {
    return toDraw.isEmpty() ? Optional.empty() : Optional.of(limitsOf(toDraw, false));
  }

  /** Makes a request keep these limits. */
  ProfileRequest.Builder addTo(ProfileRequest.Builder request) {
    return request.site(site()).fuses(toDraw().orElse(null), this::toGiveBack);
  }

  private HardLimits toGiveBack() {
    Map<ProofTerm.Place, List<PowerSpan>> rooms = new HashMap<>();
    forEachRow(
        PlanFiles.PROOF,
        row -> {
          if (is(row, ProofTerm.EXPORT_ROOM_KW) || is(row, ProofTerm.LINE_EXPORT_ROOM_KW)) {
            add(rooms, row, "value");
          }
        });
    SiteLimits site = site();
    if (!IntStream.concat(IntStream.of(Circuits.CONNECTION), site.lines())
        .allMatch(limit -> rooms.containsKey(ProofTerm.Place.of(site, limit)))) {
      throw new InvalidInputException(PlanFiles.PROOF + " is damaged." + StoredPlan.REMAKE);
    }
    return limitsOf(rooms, true);
  }

  private SiteLimits site() {
    return new SiteLimits(tree.build(), connectionA, volts);
  }

  private HardLimits limitsOf(Map<ProofTerm.Place, List<PowerSpan>> rooms, boolean export) {
    SiteLimits site = site();
    return new HardLimits(
        site, export, limit -> rooms.getOrDefault(ProofTerm.Place.of(site, limit), List.of()));
  }

  private void forEachRow(String file, Consumer<NamedCsvRecord> action) {
    read(
        files.apply(file),
        in -> {
          try (CsvReader<NamedCsvRecord> rows =
              CsvReader.builder().detectBomHeader(true).ofNamedCsvRecord(in)) {
            rows.forEach(action);
          }
        });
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
        hasLines |= json.currentName().equals(SummaryJson.LIMITS_IN_AMPERES);
        boolean isVoltage = json.currentName().equals(SummaryJson.VOLTAGE);
        boolean isList = json.nextToken() == JsonToken.START_ARRAY;
        volts = isVoltage ? json.getDoubleValue() : volts;
        while (wanted && isList && json.nextToken() == JsonToken.START_OBJECT) {
          Map<String, String> piece = new HashMap<>();
          while (json.nextToken() == JsonToken.FIELD_NAME) {
            json.nextToken();
            piece.put(json.currentName(), json.getText());
          }
          add(
              toDraw,
              ProofTerm.Place.CONNECTION,
              piece.getOrDefault("from", ""),
              piece.getOrDefault("to", ""),
              piece.getOrDefault("power_kw", ""));
        }
      }
    }
  }

  private void addCircuit(NamedCsvRecord row) {
    addCircuit(placeOf(row).circuit(), row.getField("parent"));
    if (!row.getField("room_kw").isEmpty()) {
      add(toDraw, row, "room_kw");
    }
  }

  private void addCircuit(String name, String guardedParent) {
    if (circuits.add(name)) {
      tree.add(name, FormulaGuard.removed(guardedParent), Double.POSITIVE_INFINITY);
    }
  }

  private void addOfLines(NamedCsvRecord row) {
    String circuit = placeOf(row).circuit();
    String value = row.getField("value");
    if (is(row, ProofTerm.PARENT)) {
      addCircuit(circuit, value);
    } else if (is(row, ProofTerm.ROTATION)) {
      tree.rotation(circuit, value);
    } else if (is(row, ProofTerm.LINE_ROOM_KW)) {
      add(toDraw, row, "value");
    } else if (is(row, ProofTerm.LIMIT_A) && circuit.isEmpty()) {
      connectionA = Double.parseDouble(value);
    } else if (is(row, ProofTerm.LIMIT_A)) {
      tree.limitA(circuit, Double.parseDouble(value));
    }
  }

  private static boolean is(NamedCsvRecord row, ProofTerm term) {
    return row.getField("term").equals(Names.ofState(term));
  }

  private static ProofTerm.Place placeOf(NamedCsvRecord row) {
    return new ProofTerm.Place(
        FormulaGuard.removed(row.getField("circuit")), row.findField("line").orElse(""));
  }

  private static void add(
      Map<ProofTerm.Place, List<PowerSpan>> rooms, NamedCsvRecord row, String column) {
    add(rooms, placeOf(row), row.getField("start"), row.getField("end"), row.getField(column));
  }

  private static void add(
      Map<ProofTerm.Place, List<PowerSpan>> rooms,
      ProofTerm.Place place,
      String start,
      String end,
      String kw) {
    rooms
        .computeIfAbsent(place, own -> new ArrayList<>())
        .add(
            new PowerSpan(
                StoredPlan.time(start).getEpochSecond(),
                StoredPlan.time(end).getEpochSecond(),
                Double.parseDouble(kw)));
  }
}
