package org.flexhedra.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.TreeMap;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class UpgradeTest {
  private static final Path RELEASES =
      Path.of(System.getProperty("flexhedra.root"), "web/src/test/resources/releases");
  @TempDir Path data;

  /** Starts a PostgreSQL 14 in the data folder, and fills it with a release's database. */
  private PostgresServer startPostgres14(String release) throws IOException, SQLException {
    Path home = Files.createDirectory(data.resolve("postgres"));
    Folders.unpack(
        Files.newInputStream(Path.of("target/postgres-14/postgres-linux-x86_64.txz")),
        home.resolve("programs"));
    Files.writeString(home.resolve("password"), "secret");
    PostgresServer old = PostgresServer.of(home, "programs", "data");
    old.create();
    old.start();
    try (Connection database = old.connect();
        Statement restore = database.createStatement()) {
      restore.execute(Files.readString(RELEASES.resolve(release).resolve("database.sql")));
    }
    return old;
  }

  @Test
  void newRowsAreNumberedOnFromWhereTheOldDatabaseWas() throws Exception {
    PostgresServer old = startPostgres14("0.1.0-ef4a494");
    try (Connection database = old.connect();
        Statement change = database.createStatement()) {
      // One sequence is as if it had never been used.
      change.execute("truncate live_departure restart identity");
    }
    old.stop();

    try (EmbeddedDatabase database = new EmbeddedDatabase(data);
        Connection connection =
            DriverManager.getConnection(database.url(), EmbeddedDatabase.USER, "secret");
        Statement query = connection.createStatement();
        ResultSet next =
            query.executeQuery(
                """
                select nextval(pg_get_serial_sequence('audit', 'number')) as audit,
                  nextval(pg_get_serial_sequence('live_event', 'number')) as event,
                  nextval(pg_get_serial_sequence('live_departure', 'number')) as departure
                """)) {
      next.next();
      // The dump has had one entry in its audit log, and ten events.
      assertThat(next.getLong("audit")).isEqualTo(2);
      assertThat(next.getLong("event")).isEqualTo(11);
      assertThat(next.getLong("departure")).isEqualTo(1);
    }
  }

  @Test
  void folderOfPostgres14OpensWholeAfterACrashAtEachStage() throws Exception {
    Path home = data.resolve("postgres");
    Map<String, String> before;
    try (Connection database = startPostgres14("0.1.0-aef4817").connect()) {
      before = rowsOf(database);
    }
    assertThat(before)
        .extractingByKeys("tenant", "api_key", "fleet", "upload", "plan", "plan_file")
        .doesNotContainNull();

    // Killed in mid-copy, with the old server still running; and before that, just as a copy was
    // ready.
    Files.writeString(Files.createDirectory(home.resolve("draft")).resolve("PG_VERSION"), "18");
    Files.writeString(Files.createDirectory(home.resolve("ready")).resolve("PG_VERSION"), "18");
    try (EmbeddedDatabase database = new EmbeddedDatabase(data)) {
      assertOpens(database, before);
    }
    assertThat(home.resolve("data-14/PG_VERSION")).hasContent("14");

    // Killed between the last two renames.
    Files.move(home.resolve("data"), home.resolve("ready"));
    try (EmbeddedDatabase database = new EmbeddedDatabase(data)) {
      assertOpens(database, before);
      assertThat(
              Flyway.configure()
                  .dataSource(database.url(), EmbeddedDatabase.USER, database.password())
                  .load()
                  .migrate()
                  .initialSchemaVersion)
          .isEqualTo("2");
    }

    Folders.delete(home.resolve("data"));
    assertThatThrownBy(() -> new EmbeddedDatabase(data)).hasMessageContaining("rename data-14");
  }

  private static void assertOpens(EmbeddedDatabase database, Map<String, String> rows)
      throws SQLException {
    try (Connection connection =
        DriverManager.getConnection(database.url(), EmbeddedDatabase.USER, "secret")) {
      assertThat(connection.getMetaData().getDatabaseMajorVersion()).isEqualTo(18);
      assertThat(rowsOf(connection)).isEqualTo(rows);
    }
  }

  /** A hash of each table's rows. */
  private static Map<String, String> rowsOf(Connection database) throws SQLException {
    Map<String, String> hashes = new TreeMap<>();
    try (ResultSet tables =
            database.getMetaData().getTables(null, "public", "%", new String[] {"TABLE"});
        Statement query = database.createStatement()) {
      while (tables.next()) {
        ResultSet hash =
            query.executeQuery(
                "select md5(string_agg(t::text, '' order by t::text)) from public."
                    + tables.getString("TABLE_NAME")
                    + " t");
        hash.next();
        hashes.put(tables.getString("TABLE_NAME"), hash.getString(1));
      }
    }
    return hashes;
  }
}
