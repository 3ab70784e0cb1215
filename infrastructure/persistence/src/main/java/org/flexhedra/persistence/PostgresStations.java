package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.stations.Station;
import org.flexhedra.service.stations.StationMessage;
import org.flexhedra.service.stations.StationStore;

@ApplicationScoped
@StorageErrors
class PostgresStations implements StationStore {
  private final Jdbc jdbc;

  PostgresStations(Jdbc jdbc) {
    this.jdbc = jdbc;
  }

  private static Station stationOf(ResultSet row) throws SQLException {
    return StoredJson.read(row.getString("state"), Station.class);
  }

  private static Held heldOf(ResultSet row) throws SQLException {
    return new Held(Jdbc.id(row, "key"), Jdbc.id(row, "connection"), row.getLong("edits"));
  }

  @Override
  public void add(Station station) {
    Station.Contact contact = station.contact();
    jdbc.update(
        "insert into station (key, fleet_id, id, replica, connection, edits, for_plans, state)"
            + " values (?, ?, ?, ?, ?, ?, ?, ?)",
        station.key(),
        station.fleetId(),
        station.id(),
        contact == null ? null : contact.replica(),
        contact == null ? null : contact.connection(),
        station.edits(),
        StoredJson.write(station.forPlans()),
        StoredJson.write(station));
  }

  @Override
  public void save(Station station) {
    Station.Contact contact = station.contact();
    jdbc.update(
        "update station set replica = ?, connection = ?, edits = ?, for_plans = ?, state = ? where"
            + " key = ?",
        contact == null ? null : contact.replica(),
        contact == null ? null : contact.connection(),
        station.edits(),
        StoredJson.write(station.forPlans()),
        StoredJson.write(station),
        station.key());
  }

  @Override
  public void remove(UUID key) {
    jdbc.update("delete from station where key = ?", key);
  }

  @Override
  public Optional<Station> find(UUID fleetId, String id) {
    return jdbc.first(
        PostgresStations::stationOf,
        "select state from station where fleet_id = ? and id = ?",
        fleetId,
        id);
  }

  @Override
  public Optional<Station> get(UUID key) {
    return jdbc.first(PostgresStations::stationOf, "select state from station where key = ?", key);
  }

  /**
   * The fleet is held first, as it is by its own deletion, so that the two cannot wait for each
   * other.
   */
  @Override
  public Optional<Station> lock(UUID key) {
    return jdbc.first(
        PostgresStations::stationOf,
        """
        select state from station
        where key = ? and fleet_id = (select id from fleet where id = (select fleet_id from station where key = ?) for key share)
        for no key update
        """,
        key,
        key);
  }

  @Override
  public List<Station> list(UUID fleetId, ListPage slice) {
    return jdbc.list(
        PostgresStations::stationOf,
        "select state from station where fleet_id = ? order by id offset ? limit ?",
        fleetId,
        slice.offset(),
        slice.limit());
  }

  @Override
  public long count(UUID tenantId) {
    return jdbc.first(
            row -> row.getLong(1),
            "select count(*) from station s join fleet f on f.id = s.fleet_id where f.tenant_id ="
                + " ?",
            tenantId)
        .orElseThrow();
  }

  @Override
  public void addMessages(Map<UUID, List<StationMessage>> messages) {
    List<UUID> keys = new ArrayList<>();
    List<String> texts = new ArrayList<>();
    messages.forEach(
        (key, own) ->
            own.forEach(
                message -> {
                  keys.add(key);
                  texts.add(StoredJson.write(message));
                }));
    List<UUID> stations = List.copyOf(messages.keySet());
    // A station that is locked like this is being deleted.
    jdbc.update(
        """
        insert into station_message (station, message)
        select m.station, m.message
        from unnest(?::uuid[], ?::text[]) with ordinality as m (station, message, place)
        join (select key from station where key = any (?::uuid[]) for key share skip locked) s on s.key = m.station
        order by m.place
        """,
        keys,
        texts,
        stations);
    jdbc.update(
        """
        delete from station_message m
        using unnest(?::uuid[]) as s (key),
          lateral (select number from station_message where station = s.key order by number desc offset ? limit 1) as newest_dropped
        where m.station = s.key and m.number <= newest_dropped.number
        """,
        stations,
        KEPT_MESSAGES);
  }

  @Override
  public List<StationMessage> messages(UUID key) {
    return jdbc.list(
        row -> StoredJson.read(row.getString(1), StationMessage.class),
        "select message from station_message where station = ? order by number desc limit ?",
        key,
        KEPT_MESSAGES);
  }

  @Override
  public void keepAlive(UUID replica, Instant until) {
    jdbc.update(
        """
        with dead as (delete from station_replica where alive_until < ? and id <> ?)
        insert into station_replica values (?, ?) on conflict (id) do update set alive_until = excluded.alive_until
        """,
        until.minus(Duration.ofDays(1)),
        replica,
        replica,
        until);
  }

  @Override
  public List<Held> heldBy(UUID replica) {
    return jdbc.list(
        PostgresStations::heldOf,
        "select key, connection, edits from station where replica = ?",
        replica);
  }

  @Override
  public List<Held> abandoned(Instant now, int most) {
    return jdbc.list(
        PostgresStations::heldOf,
        """
        select key, connection, edits from station
        where replica is not null and replica not in (select id from station_replica where alive_until > ?)
        limit ?
        """,
        now,
        most);
  }
}
