package org.flexhedra.formats.exchange;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.aggregate.AggregatedSite;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.layers.FleetTables;
import org.flexhedra.domain.internal.model.layers.HalfSteps;
import org.flexhedra.domain.internal.model.layers.LayerTable;
import org.flexhedra.domain.internal.model.layers.Layers;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.write.Content;

/** An aggregate as JSON, with every digit and no ids. */
public final class AggregateFile {
  /** The newest format version. An aggregate with no sites is written as version 1. */
  public static final int VERSION = 2;

  private static final String KIND = "aggregate";
  private static final String HALF_STEPS = "half_steps_";

  private AggregateFile() {}

  /** The file's content. */
  public static Content of(Aggregate aggregate) {
    Map<String, Object> fields = new Heading(aggregate.horizon(), aggregate.origin()).fields();
    if (aggregate.sites().isEmpty()) {
      putTables(fields, aggregate.asSites().get(0).allCars());
      return Document.write(KIND, 1, fields);
    }
    fields.put("sites", aggregate.asSites().stream().map(AggregateFile::fieldsOf).toList());
    return Document.write(KIND, VERSION, fields);
  }

  private static Map<String, Object> fieldsOf(AggregatedSite site) {
    Map<String, Object> fields = Heading.fieldsOfSite(site.name(), site.origin());
    List<Map<String, Object>> circuits = WiringFields.of(site.wiring());
    site.tables().forEach((circuit, tables) -> putTables(circuits.get(circuit), tables));
    fields.put("circuits", circuits);
    return fields;
  }

  private static void putTables(Map<String, Object> fields, FleetTables tables) {
    putEnvelope(fields, "", tables.envelope());
    if (tables.halfSteps().most.size() > 0) {
      putEnvelope(fields, HALF_STEPS, tables.halfSteps());
    }
  }

  private static void putEnvelope(Map<String, Object> fields, String prefix, Envelope envelope) {
    fields.put(prefix + "most", rows(envelope.most));
    if (envelope.hasRanges()) {
      fields.put(prefix + "least", rows(envelope.least));
    }
  }

  private static List<double[]> rows(Layers layers) {
    return IntStream.range(0, layers.size())
        .mapToObj(
            at ->
                new double[] {layers.first(at), layers.last(at), layers.count(at), layers.kwh(at)})
        .toList();
  }

  /** Whether a file says that it is an aggregate. */
  public static boolean isOne(Input input) {
    return Document.looksLike(input, KIND);
  }

  /**
   * Reads a file, which may be gzipped.
   *
   * @throws InvalidInputException if it is of another kind, cut short, edited or of a newer format
   */
  public static Aggregate read(Input input) {
    Document file = Document.read(input, KIND, VERSION, "aggregate");
    Heading heading = Heading.of(file);
    return Aggregate.ofSites(
        heading.horizon(),
        file.version() == 1
            ? List.of(
                AggregatedSite.free(heading.origin(), tables(file, heading.horizon().steps())))
            : heading.sitesOf(file).stream().map(site -> siteOf(site, heading)).toList());
  }

  private static AggregatedSite siteOf(Document site, Heading heading) {
    int steps = heading.horizon().steps();
    List<Document> circuits = site.objects("circuits");
    SortedMap<Integer, FleetTables> tables = new TreeMap<>();
    for (int circuit = 0; circuit < circuits.size(); circuit++) {
      if (circuit == Circuits.CONNECTION || circuits.get(circuit).has("most")) {
        tables.put(circuit, tables(circuits.get(circuit), steps));
      }
    }
    return new AggregatedSite(
        site.get("name", String.class),
        heading.carsOf(site),
        WiringFields.read(site, steps),
        tables);
  }

  private static FleetTables tables(Document object, int steps) {
    return new FleetTables(
        envelope(object, "", steps),
        object.has(HALF_STEPS + "most")
            ? envelope(object, HALF_STEPS, 2 * steps)
            : HalfSteps.none(steps));
  }

  private static Envelope envelope(Document object, String prefix, int steps) {
    Layers most = layers(object, prefix + "most", steps);
    if (!object.has(prefix + "least")) {
      return new Envelope(most);
    }
    Layers least = layers(object, prefix + "least", steps);
    object.require(least.totalKwh() <= most.totalKwh() * (1 + 1e-9), prefix + "least");
    return new Envelope(most, least);
  }

  private static Layers layers(Document file, String key, int steps) {
    LayerTable table = new LayerTable(steps);
    for (double[] row : file.list(key, double[].class)) {
      file.require(row.length == 4 && row[3] > 0 && row[3] < 1e30, key);
      int first = (int) file.whole(row[0], 0, steps - 1, key);
      int last = (int) file.whole(row[1], first, steps - 1, key);
      table.add(first, last, (int) file.whole(row[2], 1, last - first + 1, key), row[3]);
    }
    return table.toLayers();
  }
}
