package org.flexhedra.formats.internal.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.checking.proof.AuditFailure;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.write.ProofTerm;

/** The rows of a plan's proof, by term and circuit. */
final class StoredTerms {
  private final String name;
  private final Map<ProofTerm, Map<ProofTerm.Place, List<PowerSpan>>> rows =
      new EnumMap<>(ProofTerm.class);

  /** Each circuit's parent, in the order of the wiring. */
  final Map<String, String> parents = new LinkedHashMap<>();

  /** By circuit, the rotation of its chargers. */
  final Map<String, String> rotations = new LinkedHashMap<>();

  /** The ids of the cars that are excused from the reserve. */
  final Set<String> excused = new HashSet<>();

  StoredTerms(Input file) {
    name = file.name();
    StrictTable.read(
        file,
        table -> {
          int[] columns =
              Stream.of("term", "circuit", "start", "end", "value")
                  .mapToInt(table::column)
                  .toArray();
          return () -> add(table, columns);
        });
  }

  private void add(StrictTable table, int[] columns) {
    String key = table.text(columns[0]);
    ProofTerm term =
        Stream.of(ProofTerm.values())
            .filter(known -> Names.ofState(known).equals(key))
            .findFirst()
            .orElseThrow(() -> table.flaw(UserText.quote(key) + " is no term of a proof."));
    String circuit = table.text(columns[1]);
    if (term == ProofTerm.PARENT || term == ProofTerm.ROTATION) {
      (term == ProofTerm.PARENT ? parents : rotations).put(circuit, table.text(columns[4]));
      return;
    }
    if (term == ProofTerm.EXCUSED) {
      excused.add(table.text(columns[4]));
      return;
    }
    boolean hasTime = !table.isEmpty(columns[2]);
    boolean mayBeInfinite =
        term == ProofTerm.NORM || term == ProofTerm.LIMIT_KW || term == ProofTerm.EXPORT_LIMIT_KW;
    double value = mayBeInfinite ? table.bound(columns[4]) : table.number(columns[4]);
    if (term == ProofTerm.VERSION
        && value != 1
        && value != ProofTerm.VERSION_OF_HARD_LIMITS
        && value != ProofTerm.VERSION_OF_MARKETS
        && value != ProofTerm.VERSION_OF_PEAKS
        && !(value == ProofTerm.VERSION_OF_LINES && table.has("line"))) {
      throw table.flaw(
          "It is of version "
              + Numbers.plain(value)
              + ". Check it with the release that wrote it.");
    }
    String line = table.has("line") ? table.text(table.column("line")) : "";
    if (!line.isEmpty() && !ProofTerm.LINES.contains(line)) {
      throw table.flaw(UserText.quote(line) + " is no line.");
    }
    rows.computeIfAbsent(term, own -> new LinkedHashMap<>())
        .computeIfAbsent(new ProofTerm.Place(circuit, line), own -> new ArrayList<>())
        .add(
            new PowerSpan(
                hasTime ? table.second(columns[2]) : 0,
                hasTime ? table.second(columns[3]) : 0,
                value));
  }

  /** By circuit, a term's stretches, each with its value as the power. */
  Map<String, List<PowerSpan>> of(ProofTerm term) {
    Map<String, List<PowerSpan>> byCircuit = new LinkedHashMap<>();
    byPlace(term).forEach((place, pieces) -> byCircuit.put(place.circuit(), pieces));
    return byCircuit;
  }

  /** The same for a term that is about lines. */
  Map<ProofTerm.Place, List<PowerSpan>> byPlace(ProofTerm term) {
    return rows.getOrDefault(term, Map.of());
  }

  List<PowerSpan> at(ProofTerm term, ProofTerm.Place place) {
    return byPlace(term).getOrDefault(place, List.of());
  }

  List<PowerSpan> ofTheConnection(ProofTerm term) {
    return at(term, ProofTerm.Place.CONNECTION);
  }

  OptionalDouble number(ProofTerm term) {
    List<PowerSpan> own = ofTheConnection(term);
    AuditFailure.unless(
        own.size() <= 1, () -> name + " states its " + Names.ofState(term) + " twice.");
    return own.stream().mapToDouble(PowerSpan::kw).findFirst();
  }

  /** A term's value in each step, if it is stated. */
  Optional<double[]> perStep(ProofTerm term, String circuit, Horizon horizon) {
    return perStep(term, new ProofTerm.Place(circuit, ""), horizon);
  }

  Optional<double[]> perStep(ProofTerm term, ProofTerm.Place place, Horizon horizon) {
    long[] seconds = boundariesOf(horizon);
    return Optional.ofNullable(byPlace(term).get(place))
        .map(
            pieces -> {
              Duals.Row row = between(term, pieces, seconds);
              AuditFailure.unless(
                  row.prices().length == horizon.steps(),
                  () -> name + " lacks the " + Names.ofState(term) + " of some steps.");
              return row.prices();
            });
  }

  /**
   * The values of stretches that follow each other, between those of some rising seconds that they
   * cover.
   */
  Duals.Row between(ProofTerm term, List<PowerSpan> pieces, long[] seconds) {
    int from = Arrays.binarySearch(seconds, pieces.get(0).start());
    DoubleStream.Builder values = DoubleStream.builder();
    int at = from;
    for (PowerSpan piece : pieces) {
      int end = Arrays.binarySearch(seconds, piece.end());
      if (at < 0 || seconds[at] != piece.start() || end <= at) {
        throw new AuditFailure(
            name
                + " has a "
                + Names.ofState(term)
                + " whose times leave a gap, overlap, or are not those of the plan's steps.");
      }
      for (; at < end; at++) {
        values.add(piece.kw());
      }
    }
    return new Duals.Row(from, values.build().toArray());
  }

  static long[] boundariesOf(Horizon horizon) {
    return IntStream.rangeClosed(0, horizon.steps()).mapToLong(horizon::startSecondOf).toArray();
  }
}
