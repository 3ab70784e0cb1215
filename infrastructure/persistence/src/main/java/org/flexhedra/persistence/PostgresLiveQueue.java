package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.flexhedra.application.Load;
import org.flexhedra.application.Outcome;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.service.fleets.Upload;
import org.flexhedra.service.live.LiveQueue;
import org.flexhedra.service.live.LoadStep;

@ApplicationScoped
@StorageErrors
class PostgresLiveQueue implements LiveQueue {
  private final Jdbc jdbc;

  PostgresLiveQueue(Jdbc jdbc) {
    this.jdbc = jdbc;
  }

  @Override
  public List<Due> due(UUID replica, Instant now) {
    return jdbc.list(
        row -> new Due(Jdbc.id(row, "id"), Jdbc.id(row, "tenant_id"), row.getInt("max_running")),
        """
        select l.id, f.tenant_id, t.max_running
        from live_fleet l join fleet f using (id) join tenant t on t.id = f.tenant_id
        where policy is not null and (holder = ? or held_until <= ?)
          and (calls > answered or due_at <= ? or l.id in (select fleet_id from live_event))
        order by planned_at nulls first
        """,
        replica,
        now,
        now);
  }

  @Override
  public boolean hold(UUID id, UUID replica, Instant now, Instant until) {
    return jdbc.update(
            "update live_fleet set holder = ?, held_until = ? where id = ? and (holder = ? or"
                + " held_until <= ?)",
            replica,
            until,
            id,
            replica,
            now)
        > 0;
  }

  @Override
  public void release(UUID replica) {
    jdbc.update(
        "update live_fleet set holder = null, held_until = 'epoch' where holder = ?", replica);
  }

  @Override
  @Transactional
  public boolean commit(Outcome outcome) {
    UUID id = outcome.from().id();
    Revision revision = outcome.revision();
    Instant plannedAt = Instant.ofEpochSecond(revision.plannedAt());
    // A second update of this row would lock the fleet too. That lock is taken first, as a deletion
    // takes it, or the two could wait for each other.
    int advanced =
        jdbc.update(
            """
            update live_fleet set rounds = rounds + 1, revision = ?,
              planned_at = case when ? then ?::timestamptz else planned_at end,
              answered = ?, due_at = ?, cars = ?, reports = ?, unplanned = ?, alerts = ?
            where id = (select id from fleet where id = ? for key share)
              and rounds = ? and revision = ? and policy is not null
            """,
            revision.number(),
            outcome.isNewRevision(),
            plannedAt,
            outcome.from().calls(),
            outcome.dueAt(),
            outcome.present(),
            StoredJson.write(outcome.reports()),
            outcome.reports().unplanned(),
            StoredJson.write(outcome.alerts()),
            id,
            outcome.from().rounds(),
            outcome.from().revision());
    if (advanced == 0) {
      return false;
    }
    jdbc.update(
        "delete from live_event where fleet_id = ? and number = any (?::bigint[])",
        id,
        outcome.events());
    storeCars(id, outcome);
    storeActivations(id, outcome.reports().activations(), plannedAt);
    Planned planned = outcome.planned();
    if (planned != null) {
      jdbc.update(
          "update live_fleet set past = ?, overview = ?, summary = coalesce(?, summary), problem ="
              + " ? where id = ?",
          StoredJson.write(planned.past()),
          StoredJson.write(planned.overview()),
          planned.summary(),
          planned.problem(),
          id);
    }
    Load load = outcome.load();
    if (load != null) {
      storeLoad(id, load, plannedAt);
    }
    if (outcome.isNewRevision()) {
      jdbc.update(
          "insert into live_revision values (?, ?, ?, ?, ?)",
          id,
          revision.number(),
          plannedAt,
          StoredJson.write(revision),
          outcome.message());
      jdbc.update(
          "delete from live_revision where fleet_id = ? and (number <= ? or planned_at < ?)",
          id,
          revision.number() - KEPT_REVISIONS,
          plannedAt.minus(KEPT_FOR));
    }
    return true;
  }

  private void storeCars(UUID id, Outcome outcome) {
    jdbc.update(
        """
        insert into live_car select ?, car, state from unnest(?::uuid[], ?::text[]) as c (car, state)
        on conflict (fleet_id, car) do update set state = excluded.state
        """,
        id,
        PostgresLive.keysOf(outcome.cars().stream().map(LiveCar::id).toList()),
        outcome.cars().stream().map(StoredJson::write).toList());
    if (!outcome.forgotten().isEmpty()) {
      jdbc.update(
          "delete from live_car where fleet_id = ? and car = any (?::uuid[])",
          id,
          PostgresLive.keysOf(outcome.forgotten()));
    }
    // An upload has each id once, and a round can end two stays under one id.
    List<Session> left = outcome.departed();
    while (!left.isEmpty()) {
      Set<String> seen = new HashSet<>();
      Map<Boolean, List<Session>> byFirst =
          left.stream().collect(Collectors.partitioningBy(session -> seen.add(session.id())));
      jdbc.update(
          "insert into live_departure (fleet_id, sessions) values (?, ?)",
          id,
          UploadBytes.write(
              new Upload(Fleet.of(byFirst.getOrDefault(true, List.of())), List.of(), List.of())));
      left = byFirst.getOrDefault(false, List.of());
    }
  }

  private void storeLoad(UUID id, Load load, Instant now) {
    jdbc.update(
        "update live_fleet set planned_load = ? where id = ?",
        StoredJson.write(load.planned()),
        id);
    for (LoadStep step : load.finished()) {
      jdbc.update(
          "insert into live_load values (?, ?, ?, ?, ?, ?, ?)",
          id,
          step.start(),
          step.end(),
          step.plannedKw(),
          step.meteredKw(),
          step.baselineKw(),
          step.limitKw());
    }
    if (!load.finished().isEmpty()) {
      jdbc.update(
          "delete from live_load where fleet_id = ? and end_at <= ?",
          id,
          now.minus(LoadStep.KEPT_FOR));
    }
  }

  @Override
  public void fail(UUID id, String problem) {
    jdbc.update("update live_fleet set problem = ? where id = ?", problem, id);
  }

  private void storeActivations(UUID id, List<Activation> calls, Instant now) {
    for (Activation call : calls) {
      jdbc.update(
          """
          insert into live_activation as a values (?, ?, ?, ?) on conflict (fleet_id, call)
          do update set end_at = excluded.end_at, state = excluded.state where a.state <> excluded.state
          """,
          id,
          PostgresLive.keysOf(List.of(call.id())).get(0),
          Instant.ofEpochSecond(call.terms().end()),
          StoredJson.write(call));
    }
    if (!calls.isEmpty()) {
      jdbc.update(
          "delete from live_activation where fleet_id = ? and end_at <= ?",
          id,
          now.minus(Activation.KEPT_FOR));
    }
  }
}
