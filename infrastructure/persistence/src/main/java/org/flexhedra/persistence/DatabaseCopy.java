package org.flexhedra.persistence;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;
import org.postgresql.copy.CopyOut;

/**
 * Copies the service's database into an empty one of another version. The embedded programs have no
 * tool for that.
 */
final class DatabaseCopy {
  private static final String HISTORY = "flyway_schema_history";
  private static final String TABLES =
      "select tablename from pg_tables where schemaname = 'public'";

  private DatabaseCopy() {}

  /**
   * Makes the schema by the migrations that the old database has had, and then copies every row and
   * sequence.
   */
  static void copy(Connection from, Connection to) throws IOException, SQLException {
    if (!texts(from, TABLES).contains(HISTORY)) {
      return;
    }
    to.setAutoCommit(false);
    try (Statement change = to.createStatement()) {
      for (String script :
          texts(
              from,
              "select script from "
                  + HISTORY
                  + " where success and type = 'SQL' order by installed_rank")) {
        change.execute(migration(script));
      }
      change.execute(
          """
          create table flyway_schema_history (
            installed_rank integer primary key, version varchar(50), description varchar(200) not null,
            type varchar(20) not null, script varchar(1000) not null, checksum integer,
            installed_by varchar(100) not null, installed_on timestamp not null default now(),
            execution_time integer not null, success boolean not null)
          """);
      // The rows have kept their foreign keys, so the tables may come in any order.
      change.execute("set local session_replication_role = replica");
      for (String table : texts(to, TABLES)) {
        copyRows(from, to, table);
      }
    }
    copySequences(from, to);
    to.commit();
  }

  /**
   * Copied rows keep their numbers, and do not move the sequences that gave them. A sequence that
   * started again would repeat a number, or put a new event before the ones that are pending.
   */
  private static void copySequences(Connection from, Connection to) throws SQLException {
    try (Statement query = from.createStatement();
        ResultSet used =
            query.executeQuery(
                "select sequencename, last_value from pg_sequences"
                    + " where schemaname = 'public' and last_value is not null");
        PreparedStatement set = to.prepareStatement("select setval(?::regclass, ?)")) {
      while (used.next()) {
        set.setString(1, used.getString("sequencename"));
        set.setLong(2, used.getLong("last_value"));
        set.execute();
      }
    }
  }

  private static void copyRows(Connection from, Connection to, String table)
      throws IOException, SQLException {
    CopyOut rows =
        from.unwrap(PGConnection.class)
            .getCopyAPI()
            .copyOut("copy " + table + " to stdout (format binary)");
    CopyIn into =
        to.unwrap(PGConnection.class)
            .getCopyAPI()
            .copyIn("copy " + table + " from stdin (format binary)");
    for (byte[] row; (row = rows.readFromCopy()) != null; ) {
      into.writeToCopy(row, 0, row.length);
    }
    if (into.endCopy() != rows.getHandledRowCount()) {
      throw new IOException("the table " + table + " was not copied whole");
    }
  }

  private static String migration(String script) throws IOException {
    try (InputStream sql =
        DatabaseCopy.class.getResourceAsStream("/db/migration/" + Path.of(script).getFileName())) {
      if (sql == null) {
        throw new IOException(
            "it has had the migration " + script + ", which this release does not know");
      }
      return new String(sql.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static List<String> texts(Connection database, String query) throws SQLException {
    List<String> texts = new ArrayList<>();
    try (Statement statement = database.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      while (rows.next()) {
        texts.add(rows.getString(1));
      }
    }
    return texts;
  }
}
