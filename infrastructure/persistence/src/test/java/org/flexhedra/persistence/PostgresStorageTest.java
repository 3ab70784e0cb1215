package org.flexhedra.persistence;

import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.flexhedra.service.Transactions;
import org.flexhedra.service.accounts.ApiKeyStore;
import org.flexhedra.service.accounts.AuditStore;
import org.flexhedra.service.accounts.IdempotencyStore;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.contracts.Storage;
import org.flexhedra.service.contracts.StorageContract;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.live.LiveFeedStore;
import org.flexhedra.service.live.LiveQueue;
import org.flexhedra.service.live.LiveStore;
import org.flexhedra.service.live.WebhookStore;
import org.flexhedra.service.plans.PlanFileStore;
import org.flexhedra.service.plans.PlanQueue;
import org.flexhedra.service.plans.PlanStore;
import org.flexhedra.service.prices.PriceStore;
import org.flexhedra.service.stations.StationStore;
import org.junit.jupiter.api.BeforeEach;

@QuarkusTest
@QuarkusTestResource(PostgresStorageTest.Database.class)
class PostgresStorageTest implements StorageContract {
  @Inject TenantStore tenants;
  @Inject ApiKeyStore keys;
  @Inject IdempotencyStore repeats;
  @Inject FleetStore fleets;
  @Inject PlanStore plans;
  @Inject PlanFileStore files;
  @Inject PlanQueue queue;
  @Inject PriceStore prices;
  @Inject AuditStore audit;
  @Inject Transactions transactions;
  @Inject LiveStore live;
  @Inject LiveQueue liveQueue;
  @Inject LiveFeedStore liveFeeds;
  @Inject WebhookStore webhooks;
  @Inject StationStore stations;

  @Override
  public Storage storage() {
    return new Storage(
        tenants,
        keys,
        repeats,
        fleets,
        plans,
        files,
        queue,
        prices,
        audit,
        transactions,
        live,
        liveQueue,
        liveFeeds,
        webhooks,
        stations);
  }

  @BeforeEach
  void empty() {
    io.quarkus.narayana.jta.QuarkusTransaction.requiringNew()
        .run(
            () ->
                Sql.update(
                    "truncate tenant, sign_in, repeat_guard, feed_price, live_feed, audit"
                        + " cascade"));
  }

  public static final class Database implements QuarkusTestResourceLifecycleManager {
    private EmbeddedDatabase database;

    @Override
    public Map<String, String> start() {
      try {
        database = new EmbeddedDatabase(Files.createTempDirectory(Path.of("target"), "data"));
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
      return Map.of(
          "quarkus.datasource.jdbc.url",
          database.url(),
          "quarkus.datasource.username",
          EmbeddedDatabase.USER,
          "quarkus.datasource.password",
          database.password());
    }

    @Override
    public void stop() {
      try {
        database.close();
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }
}
