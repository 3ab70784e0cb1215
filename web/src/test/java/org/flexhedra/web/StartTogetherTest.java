package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import org.flexhedra.persistence.EmbeddedDatabase;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StartTogetherTest {
  @TempDir Path data;

  @Test
  void replicasThatFindTheJobStoreEmptyAtOnceBothStart() throws Exception {
    try (EmbeddedDatabase database = new EmbeddedDatabase(data);
        Connection gate = connect(database);
        Connection watcher = connect(database)) {
      Flyway.configure()
          .dataSource(database.url(), EmbeddedDatabase.USER, database.password())
          .load()
          .migrate();
      // Quartz reads without this table and writes only through it, so both read before either
      // writes.
      gate.setAutoCommit(false);
      gate.createStatement().execute("lock table qrtz_locks");
      try (Service first = replica(database, "first");
          Service second = replica(database, "second")) {
        try {
          Service.await(() -> Service.unchecked(() -> replicasAtTheGate(watcher)) == 2);
        } finally {
          gate.rollback();
        }

        first.ready();
        Service.Customer customer = second.ready().customer("", ONE_CAR);
        assertThat(first.plan(customer, "{\"objective\": \"flatten\"}").get("/state"))
            .isEqualTo("done");
      }
    }
  }

  private Service replica(EmbeddedDatabase database, String name) throws IOException {
    Map<String, String> settings = new HashMap<>(Service.settingsFor(database));
    settings.put("FLEXHEDRA_DB_URL", database.url() + "?ApplicationName=" + name);
    settings.put("FLEXHEDRA_ADMIN_KEY", Service.ADMIN);
    return new Service(data, settings);
  }

  private static Connection connect(EmbeddedDatabase database) throws SQLException {
    return DriverManager.getConnection(database.url(), EmbeddedDatabase.USER, database.password());
  }

  private static int replicasAtTheGate(Connection watcher) throws SQLException {
    try (ResultSet count =
        watcher
            .createStatement()
            .executeQuery(
                "select count(distinct application_name) from pg_stat_activity"
                    + " where wait_event = 'relation'")) {
      count.next();
      return count.getInt(1);
    }
  }
}
