package org.flexhedra.formats.write;

import java.time.ZoneId;
import java.util.List;
import org.flexhedra.application.Flexibility;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.Timestamps;

/** The tables of reserve: what a plan holds, and what it could deliver. */
@Internal
public final class ReserveCsv {
  /** The columns of the reserve that is held. */
  public static final List<String> COLUMNS = List.of("start", "end", "reserve_kw");

  private ReserveCsv() {}

  /** A row for each stretch of reserve. */
  public static Content held(List<Run> stretches, ZoneId zone) {
    Timestamps times = new Timestamps(zone);
    return Csv.of(
        COLUMNS,
        csv ->
            stretches.forEach(
                held ->
                    csv.writeRecord(
                        times.format(held.start().getEpochSecond()),
                        times.format(held.end().getEpochSecond()),
                        Decimals.format(held.powerKw()))));
  }

  /** A row for each block. */
  public static Content deliverable(List<Flexibility> blocks, ZoneId zone) {
    Timestamps times = new Timestamps(zone);
    return Csv.of(
        List.of("start", "end", "cut_kw", "raise_kw"),
        csv ->
            blocks.forEach(
                block ->
                    csv.writeRecord(
                        times.format(block.start().getEpochSecond()),
                        times.format(block.end().getEpochSecond()),
                        Decimals.format(block.cutKw()),
                        Decimals.format(block.raiseKw()))));
  }
}
