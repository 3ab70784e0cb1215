package org.flexhedra.benchmarks.service;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.domain.internal.Numbers;

/**
 * What a reading each second costs the database. Each reading is a jump, so that the fleet soon
 * makes more revisions than are kept.
 */
public final class DatabaseGrowth {
  private static final int KEPT_REVISIONS = 1000;
  private static final int MINUTES_A_ROW = 3;
  private static final int ROWS_AFTER_PRUNING_BEGINS = 3;
  private static final String SIZES =
      """
      select sum(n_live_tup), sum(n_dead_tup), sum(pg_total_relation_size(relid)),
        pg_total_relation_size('live_revision'), (select avg(length(state)) from live_car)
      from pg_stat_user_tables where relname like 'live%'
      """;

  private DatabaseGrowth() {}

  public static String run(boolean smallest, Path out) throws IOException {
    MarkdownTable table =
        new MarkdownTable(
            0,
            "minutes",
            "revision",
            "rows",
            "dead rows",
            "MB",
            "of which revisions",
            "kB of a car");
    try (RunningService service = new RunningService(out, MeteredSite.HEAP);
        Connection database = service.database();
        Statement query = database.createStatement();
        MeteredSite site = new MeteredSite(service, false)) {
      int rowsLeft = smallest ? 1 : ROWS_AFTER_PRUNING_BEGINS;
      for (int minutes = MINUTES_A_ROW; rowsLeft > 0; minutes += MINUTES_A_ROW) {
        for (int second = 0; second < 60 * MINUTES_A_ROW; second++) {
          site.jump();
          site.readFor(1);
        }
        try (ResultSet sizes = query.executeQuery(SIZES)) {
          sizes.next();
          table.row(
              "" + minutes,
              Numbers.count(site.revision()),
              Numbers.count(sizes.getLong(1)),
              Numbers.count(sizes.getLong(2)),
              MarkdownTable.figure(sizes.getLong(3) / 1e6),
              MarkdownTable.figure(sizes.getLong(4) / 1e6),
              MarkdownTable.figure(sizes.getDouble(5) / 1e3));
        }
        rowsLeft -= smallest || site.revision() > KEPT_REVISIONS ? 1 : 0;
      }
    } catch (SQLException unreachable) {
      throw new IOException(unreachable);
    }
    return table.toString();
  }
}
