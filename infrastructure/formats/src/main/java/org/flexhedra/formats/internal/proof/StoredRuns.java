package org.flexhedra.formats.internal.proof;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.checking.proof.AuditFailure;
import org.flexhedra.domain.internal.checking.proof.FileRounding;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.formats.read.Input;

/**
 * A table of runs, by column, as a large plan has millions. It can be read before the cars are
 * known.
 */
final class StoredRuns {
  private final String name;
  // An id is kept only where it differs from that of the row before. They share one text, as a
  // million strings would keep the collector busy.
  private final StringBuilder ids = new StringBuilder();
  private final BitSet hasId = new BitSet();
  private int[] idEnds = new int[1024];
  private long[] starts = new long[idEnds.length];
  private long[] ends = new long[idEnds.length];
  private double[] kw = new double[idEnds.length];
  private int size;
  private String lastId = "";

  StoredRuns(Input file) {
    name = file.name();
    StrictTable.read(
        file,
        table -> {
          int[] columns =
              Stream.of("id", "start", "end", "power_kw", "energy_kwh")
                  .mapToInt(table::column)
                  .toArray();
          return () -> add(table, columns);
        });
  }

  private void add(StrictTable table, int[] columns) {
    if (size == kw.length) {
      idEnds = Arrays.copyOf(idEnds, 2 * size);
      starts = Arrays.copyOf(starts, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
      kw = Arrays.copyOf(kw, 2 * size);
    }
    String id = table.text(columns[0]);
    if (size == 0 || !id.equals(lastId)) {
      hasId.set(size);
      ids.append(id);
    }
    idEnds[size] = ids.length();
    lastId = id;
    starts[size] = table.second(columns[1]);
    ends[size] = table.second(columns[2]);
    kw[size] = table.number(columns[3]);
    double hours = (ends[size] - starts[size]) / 3600.0;
    if (!(Math.abs(table.number(columns[4]) - kw[size] * hours)
        <= FileRounding.LAST_DECIMAL * (1 + Math.abs(hours))
            + 1e-12 * Math.abs(kw[size] * hours))) {
      throw table.flaw(
          "The run of "
              + UserText.quote(id)
              + " has an energy that is not its power times its length.");
    }
    size++;
  }

  /**
   * The runs of the sessions from one index to another, each in the order of the table. The first
   * is car 0.
   */
  Runs of(Fleet fleet, int from, int to) {
    int[] first = new int[to - from];
    int[] last = new int[to - from];
    int[] next = new int[size];
    Arrays.fill(first, -1);
    for (int row = 0, session = from - 1; row < size; row++) {
      String id =
          hasId.get(row) ? ids.substring(row == 0 ? 0 : idEnds[row - 1], idEnds[row]) : null;
      // They are written in the order of the sessions, which saves looking most of them up.
      if (id != null) {
        session =
            session + 1 < to && fleet.id(session + 1).equals(id)
                ? session + 1
                : fleet.indexOf(id).orElse(-1);
      }
      if (session < from || session >= to) {
        throw new AuditFailure(
            name
                + " has a run of "
                + UserText.quote(String.valueOf(id))
                + ", which is no planned session.");
      }
      int car = session - from;
      if (first[car] < 0) {
        first[car] = row;
      } else {
        next[last[car]] = row;
      }
      last[car] = row;
      next[row] = -1;
    }
    return (car, sink) -> {
      for (int row = first[car]; row >= 0; row = next[row]) {
        sink.run(starts[row], ends[row], kw[row]);
      }
    };
  }
}
