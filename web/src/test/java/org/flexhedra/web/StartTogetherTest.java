package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import no.nav.security.mock.oauth2.token.OAuth2TokenProvider;
import org.flexhedra.persistence.EmbeddedDatabase;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StartTogetherTest {
  @TempDir Path data;
  private final OAuth2TokenProvider provider = new OAuth2TokenProvider();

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
        // These replicas also show that a provider's public key serves the API, and offers no
        // sign-in.
        first
            .get(
                provider
                    .jwt(
                        Map.of(
                            "sub",
                            "someone",
                            "aud",
                            "flexhedra",
                            "flexhedra_tenant",
                            customer.id()),
                        Duration.ofHours(1),
                        "default")
                    .serialize(),
                customer.fleet())
            .is(200);
        first.get(null, "/sign-in/provider").is(404);
        assertThat(first.log()).contains("Set QUARKUS_OIDC_TOKEN_ISSUER");
      }
    }
  }

  private Service replica(EmbeddedDatabase database, String name) throws Exception {
    Map<String, String> settings = new HashMap<>(Service.settingsFor(database));
    settings.put("FLEXHEDRA_DB_URL", database.url() + "?ApplicationName=" + name);
    settings.put("FLEXHEDRA_ADMIN_KEY", Service.ADMIN);
    settings.putAll(
        Map.of(
            "FLEXHEDRA_OIDC",
            "true",
            "QUARKUS_OIDC_CLIENT_ID",
            "flexhedra",
            "QUARKUS_OIDC_PUBLIC_KEY",
            Base64.getEncoder()
                .encodeToString(
                    provider
                        .publicJwkSet("default")
                        .getKeys()
                        .get(0)
                        .toRSAKey()
                        .toPublicKey()
                        .getEncoded())));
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
