package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.service.live.Webhook;
import org.flexhedra.service.live.WebhookStore;

@ApplicationScoped
@StorageErrors
class PostgresWebhooks implements WebhookStore {
  private final Jdbc jdbc;

  PostgresWebhooks(Jdbc jdbc) {
    this.jdbc = jdbc;
  }

  private static Webhook webhookOf(ResultSet row) throws SQLException {
    return new Webhook(
        Jdbc.id(row, "fleet_id"),
        row.getString("url"),
        row.getString("secret"),
        row.getLong("delivered"),
        row.getInt("failures"),
        row.getString("problem"));
  }

  @Override
  @Transactional
  public void set(UUID fleetId, String url, String secret, Instant now) {
    jdbc.update(
        "insert into live_fleet (id) select id from fleet where id = ? for key share on conflict do"
            + " nothing",
        fleetId);
    jdbc.update(
        """
        insert into webhook (fleet_id, url, secret, delivered, next_try_at) select id, ?, ?, revision, ? from live_fleet where id = ?
        on conflict (fleet_id) do update
        set url = excluded.url, secret = excluded.secret, failures = 0, problem = null, next_try_at = excluded.next_try_at
        """,
        url,
        secret,
        now,
        fleetId);
  }

  @Override
  public void remove(UUID fleetId) {
    jdbc.update("delete from webhook where fleet_id = ?", fleetId);
  }

  @Override
  public Optional<Webhook> get(UUID fleetId) {
    return jdbc.first(
        PostgresWebhooks::webhookOf, "select * from webhook where fleet_id = ?", fleetId);
  }

  @Override
  public List<Webhook> claim(Instant now, Instant until) {
    return jdbc.list(
        PostgresWebhooks::webhookOf,
        """
        update webhook set next_try_at = ? where fleet_id in (
          select fleet_id from webhook w join live_fleet l on l.id = w.fleet_id
          where w.delivered < l.revision and w.next_try_at <= ? for no key update of w skip locked)
        returning *
        """,
        until,
        now);
  }

  @Override
  public Optional<String> message(UUID fleetId, long revision) {
    return jdbc.first(
        row -> row.getString(1),
        "select message from live_revision where fleet_id = ? and number = ? and message is not"
            + " null",
        fleetId,
        revision);
  }

  @Override
  public void tried(Webhook webhook, Instant next) {
    jdbc.update(
        "update webhook set delivered = greatest(delivered, ?), failures = ?, problem = ?,"
            + " next_try_at = ? where fleet_id = ? and secret = ?",
        webhook.delivered(),
        webhook.failures(),
        webhook.problem(),
        next,
        webhook.fleetId(),
        webhook.secret());
  }
}
