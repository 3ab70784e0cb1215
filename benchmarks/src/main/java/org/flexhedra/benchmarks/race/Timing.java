package org.flexhedra.benchmarks.race;

import java.util.List;
import org.flexhedra.benchmarks.report.MarkdownTable;

/** How an entrant did. The median seconds and the objective are NaN unless it finished. */
public record Timing(Ending ending, double seconds, double objective, Starts starts) {
  /** How a trial ended. */
  public enum Ending {
    FINISHED,
    OUT_OF_TIME,
    /** Flexhedra would not build a program of that size. */
    REFUSED
  }

  static Timing unfinished(Ending ending) {
    return new Timing(ending, Double.NaN, Double.NaN, Starts.NONE);
  }

  static Timing parse(String line) {
    List<String> fields = List.of(line.strip().split(" ", -1));
    return new Timing(
        Ending.valueOf(fields.get(0)),
        Double.parseDouble(fields.get(1)),
        Double.parseDouble(fields.get(2)),
        new Starts(Double.parseDouble(fields.get(3)), Double.parseDouble(fields.get(4))));
  }

  String line() {
    return ending + " " + seconds + " " + objective + " " + starts.mean() + " " + starts.fewest();
  }

  public boolean finished() {
    return ending == Ending.FINISHED;
  }

  /** The seconds for a table, or why there are none. */
  public String shown(Rules rules) {
    return switch (ending) {
      case FINISHED -> MarkdownTable.figure(seconds);
      case OUT_OF_TIME -> "over " + rules.limit().toSeconds();
      case REFUSED -> "refused";
    };
  }
}
