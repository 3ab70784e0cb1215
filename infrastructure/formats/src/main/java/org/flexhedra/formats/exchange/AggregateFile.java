package org.flexhedra.formats.exchange;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.layers.LayerTable;
import org.flexhedra.domain.internal.model.layers.Layers;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.write.Content;

/** An aggregate as JSON, with every digit and no ids. */
public final class AggregateFile {
  /** The format version that is written, and the newest that is read. */
  public static final int VERSION = 1;

  private static final String KIND = "aggregate";

  private AggregateFile() {}

  /** The file's content. */
  public static Content of(Aggregate aggregate) {
    Map<String, Object> fields = new Heading(aggregate.horizon(), aggregate.origin()).fields();
    Envelope envelope = aggregate.envelope();
    fields.put("most", rows(envelope.most));
    if (envelope.hasRanges()) {
      fields.put("least", rows(envelope.least));
    }
    return Document.write(KIND, VERSION, fields);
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
    int steps = heading.horizon().steps();
    Layers most = layers(file, "most", steps);
    Layers least = file.has("least") ? layers(file, "least", steps) : most;
    file.require(least.totalKwh() <= most.totalKwh() * (1 + 1e-9), "least");
    return new Aggregate(
        heading.horizon(),
        file.has("least") ? new Envelope(most, least) : new Envelope(most),
        heading::origin);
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
