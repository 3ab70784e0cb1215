package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.application.internal.control.Alerts;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.application.internal.control.SiteStation;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.internal.control.PastLoad;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.service.live.LiveFleet;
import org.flexhedra.service.live.LiveStatus;
import org.flexhedra.service.live.LiveStore;
import org.flexhedra.service.live.LoadStep;
import org.flexhedra.service.live.Overview;
import org.flexhedra.service.live.PlannedLoad;
import org.flexhedra.service.prices.Feed;
import org.jspecify.annotations.Nullable;

@ApplicationScoped
@StorageErrors
class PostgresLive implements LiveStore {
  private static final String FLEETS =
      """
      select l.id, f.tenant_id, case when policy is null then 0 else policy_version end as policy_version, calls, rounds, revision, cars,
        exists (select from webhook where fleet_id = l.id) as has_webhook, settled_revision, settled_at
      from live_fleet l join fleet f using (id)
      """;

  private final Jdbc jdbc;

  PostgresLive(Jdbc jdbc) {
    this.jdbc = jdbc;
  }

  /** The keys that some sessions' rows have. */
  static List<UUID> keysOf(Collection<String> cars) {
    return cars.stream()
        .map(id -> UUID.nameUUIDFromBytes(id.getBytes(StandardCharsets.UTF_8)))
        .toList();
  }

  private static LiveFleet fleetOf(ResultSet row) throws SQLException {
    return new LiveFleet(
        Jdbc.id(row, "id"),
        Jdbc.id(row, "tenant_id"),
        row.getLong("policy_version"),
        row.getLong("calls"),
        row.getLong("rounds"),
        row.getLong("revision"),
        row.getInt("cars"),
        row.getBoolean("has_webhook"),
        row.getLong("settled_revision"),
        Jdbc.time(row, "settled_at"));
  }

  @Override
  public Optional<LiveFleet> get(UUID id) {
    return jdbc.first(PostgresLive::fleetOf, FLEETS + "where l.id = ?", id);
  }

  @Override
  public void setPolicy(UUID id, String json, Instant now, @Nullable Feed feed, Duration horizon) {
    jdbc.update(
        """
        insert into live_fleet as l (id, policy, policy_version, policy_set_at, feed, horizon_seconds, calls, settled_at)
        select id, ?, 1, ?, ?, ?, 1, ? from fleet where id = ? for key share
        on conflict (id) do update set policy = excluded.policy, policy_version = l.policy_version + 1, calls = l.calls + 1,
          policy_set_at = excluded.policy_set_at, feed = excluded.feed, horizon_seconds = excluded.horizon_seconds
        """,
        json,
        now,
        feed == null ? null : StoredJson.write(feed),
        horizon.toSeconds(),
        now,
        id);
  }

  @Override
  public void removePolicy(UUID id) {
    jdbc.update("update live_fleet set policy = null, feed = null where id = ?", id);
  }

  @Override
  public Optional<StoredPolicy> policy(UUID id) {
    return jdbc.first(
        row ->
            new StoredPolicy(
                row.getLong("policy_version"),
                row.getString("policy"),
                Jdbc.time(row, "policy_set_at")),
        "select policy_version, policy, policy_set_at from live_fleet where id = ? and policy is"
            + " not null",
        id);
  }

  @Override
  public List<SiteStation> stations(UUID id) {
    return jdbc.list(
        row -> StoredJson.read(row.getString(1), SiteStation.class),
        "select for_plans from station where fleet_id = ? order by id",
        id);
  }

  @Override
  public void stationsChanged(UUID id) {
    jdbc.update(
        "update live_fleet set policy_version = policy_version + 1, calls = calls + 1 where id = ?",
        id);
  }

  @Override
  public boolean addEvents(UUID id, List<Event> events) {
    return events.size()
        == jdbc.update(
            """
            insert into live_event (fleet_id, car, arrives, event)
            select l.id, e.car, e.arrives, e.event
            from (select id from live_fleet where id = ? and policy is not null for key share) l,
              unnest(?::uuid[], ?::boolean[], ?::text[]) with ordinality as e (car, arrives, event, place)
            order by e.place
            """,
            id,
            keysOf(events.stream().map(Event::id).toList()),
            events.stream()
                .map(
                    event -> event.type() == Event.Type.ARRIVE || event.type() == Event.Type.UPLOAD)
                .toList(),
            events.stream().map(StoredJson::write).toList());
  }

  private <T> List<T> ofCars(
      Jdbc.Row<T> reader, String select, String order, UUID id, @Nullable Collection<String> cars) {
    return cars == null
        ? jdbc.list(reader, select + " where fleet_id = ?" + order, id)
        : jdbc.list(
            reader,
            select + " where fleet_id = ? and car = any (?::uuid[])" + order,
            id,
            keysOf(cars));
  }

  @Override
  public List<Pending> events(UUID id, @Nullable Collection<String> cars) {
    return ofCars(
        row -> new Pending(row.getLong(1), StoredJson.read(row.getString(2), Event.class)),
        "select number, event from live_event",
        " order by number",
        id,
        cars);
  }

  @Override
  public long pendingArrivals(UUID id) {
    return jdbc.first(
            row -> row.getLong(1),
            "select count(distinct car) from live_event where fleet_id = ? and arrives",
            id)
        .orElseThrow();
  }

  @Override
  public List<LiveCar> cars(UUID id, @Nullable Collection<String> cars) {
    return ofCars(
        row -> StoredJson.read(row.getString(1), LiveCar.class),
        "select state from live_car",
        "",
        id,
        cars);
  }

  @Override
  public long remembered(UUID id) {
    return jdbc.first(row -> row.getLong(1), "select count(*) from live_car where fleet_id = ?", id)
        .orElseThrow();
  }

  @Override
  public PastLoad past(UUID id) {
    return jdbc.first(
            row -> StoredJson.read(row.getString(1), PastLoad.class),
            "select past from live_fleet where id = ? and past is not null",
            id)
        .orElse(PastLoad.NONE);
  }

  @Override
  public SiteReports reports(UUID id) {
    return jdbc.first(
            row -> StoredJson.read(row.getString(1), SiteReports.class),
            "select reports from live_fleet where id = ? and reports is not null",
            id)
        .orElse(SiteReports.NONE);
  }

  @Override
  public Optional<Activation> activation(UUID id, String call) {
    return jdbc.first(
        row -> StoredJson.read(row.getString(1), Activation.class),
        "select state from live_activation where fleet_id = ? and call = ?",
        id,
        keysOf(List.of(call)).get(0));
  }

  @Override
  public PlannedLoad plannedLoad(UUID id) {
    return jdbc.first(
            row -> StoredJson.read(row.getString(1), PlannedLoad.class),
            "select planned_load from live_fleet where id = ? and planned_load is not null",
            id)
        .orElse(PlannedLoad.NONE);
  }

  @Override
  public List<LoadStep> finishedLoad(UUID id, Instant from, Instant to, int most) {
    return jdbc.list(
        row ->
            new LoadStep(
                Jdbc.time(row, "start_at"),
                Jdbc.time(row, "end_at"),
                row.getDouble("planned_kw"),
                row.getObject("metered_kw", Double.class),
                row.getDouble("baseline_kw"),
                row.getObject("limit_kw", Double.class)),
        "select * from live_load where fleet_id = ? and end_at > ? and start_at < ? order by end_at"
            + " limit ?",
        id,
        from,
        to,
        most);
  }

  @Override
  public Map<Alert.Kind, Long> alertCounts() {
    // PostgreSQL's JSON types refuse a text with the character 0, which an alert can quote. Within
    // a JSON text each quote is escaped, so no message can match this pattern.
    return jdbc
        .list(
            row -> Map.entry(Alert.Kind.valueOf(row.getString(1)), row.getLong(2)),
            """
            select kind[1], count(*)
            from live_fleet, regexp_matches(alerts, '"kind":"([A-Z_]+)","id":"', 'g') as kind
            where policy is not null and kind[1] = any (?::text[]) group by 1
            """,
            List.of(Alert.Kind.values()))
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  @Override
  public Optional<Overview> overview(UUID id) {
    return jdbc.first(
        row -> StoredJson.read(row.getString(1), Overview.class),
        "select overview from live_fleet where id = ? and overview is not null",
        id);
  }

  @Override
  public Optional<LiveStatus> status(UUID id) {
    return jdbc.first(
        row ->
            new LiveStatus(
                row.getLong("revision"),
                row.getObject("planned_at") == null ? null : Jdbc.time(row, "planned_at"),
                row.getLong("pending"),
                row.getString("summary"),
                row.getString("problem"),
                StoredJson.read(row.getString("alerts"), Alerts.class),
                row.getString("reports") == null
                    ? List.of()
                    : StoredJson.read(row.getString("reports"), SiteReports.class).limits()),
        "select revision, planned_at, summary, problem, alerts, reports, (select count(*) from"
            + " live_event where fleet_id = id) + unplanned as pending from live_fleet where id ="
            + " ?",
        id);
  }

  @Override
  public List<Revision> revisions(UUID id, long after, int most) {
    return jdbc.list(
        row -> StoredJson.read(row.getString(1), Revision.class),
        "select revision from live_revision where fleet_id = ? and number > ? order by number limit"
            + " ?",
        id,
        after,
        most);
  }

  @Override
  public Map<UUID, Long> latest(Collection<UUID> ids) {
    return jdbc
        .list(
            row -> Map.entry(Jdbc.id(row, "id"), row.getLong("revision")),
            "select id, revision from live_fleet where id = any (?::uuid[])",
            List.copyOf(ids))
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  @Override
  @Transactional
  public List<Session> settle(UUID id, long revision, Instant now) {
    jdbc.update(
        "update live_fleet set settled_revision = ?, settled_at = ? where id = ?",
        revision,
        now,
        id);
    List<Session> sessions = new ArrayList<>();
    jdbc.list(
            row -> UploadBytes.sessions(new ByteArrayInputStream(row.getBytes(1))),
            "with taken as (delete from live_departure where fleet_id = ? returning *) select"
                + " sessions from taken order by number",
            id)
        .forEach(some -> some.forEachRemaining(sessions::add));
    return sessions;
  }

  @Override
  public List<LiveFleet> unsettled(Instant before, int most) {
    return jdbc.list(
        PostgresLive::fleetOf,
        FLEETS + "where policy is not null and settled_at < ? order by settled_at limit ?",
        before,
        most);
  }
}
