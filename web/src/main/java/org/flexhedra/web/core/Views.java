package org.flexhedra.web.core;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.UUID;
import org.flexhedra.formats.internal.Names;
import org.flexhedra.persistence.FleetRow;
import org.flexhedra.persistence.KeyRow;
import org.flexhedra.persistence.PlanRow;
import org.flexhedra.persistence.TenantRow;

/** Stored things as callers see them. */
public final class Views {
  private Views() {}

  /** An object that the service stored itself. */
  public static ObjectNode parse(String json) {
    try {
      return (ObjectNode) Fields.JSON.readTree(json);
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }

  private static ObjectNode start(UUID id, Instant createdAt) {
    return Fields.JSON
        .createObjectNode()
        .put("id", id.toString())
        .put("created_at", createdAt.truncatedTo(ChronoUnit.SECONDS).toString());
  }

  /** A tenant. */
  public static ObjectNode of(TenantRow tenant) {
    return start(tenant.id, tenant.createdAt)
        .put("name", tenant.name)
        .put("solver", tenant.solver)
        .put("max_sessions", tenant.maxSessions)
        .put("max_running_plans", tenant.maxRunning)
        .put("max_queued_plans", tenant.maxQueued)
        .put("max_seconds", tenant.maxSeconds);
  }

  /** A key, without its secret. */
  public static ObjectNode of(KeyRow key) {
    return start(key.id, key.createdAt);
  }

  /** A fleet. */
  public static ObjectNode of(FleetRow fleet) {
    return start(fleet.id, fleet.createdAt).put("name", fleet.name).setAll(Depots.factsOf(fleet));
  }

  /** A plan. */
  public static ObjectNode of(PlanRow plan) {
    ObjectNode view =
        start(plan.id, plan.createdAt)
            .put("fleet_id", plan.fleetId.toString())
            .put("state", Names.ofState(plan.state))
            .put("attempts", plan.attempt);
    if (plan.state == PlanRow.State.RUNNING) {
      view.put("progress", Objects.requireNonNullElse(plan.progress, "starting"));
    }
    if (plan.finishedAt != null) {
      view.put("finished_at", plan.finishedAt.truncatedTo(ChronoUnit.SECONDS).toString());
    }
    if (plan.error != null) {
      view.put("error", plan.error);
    }
    if (plan.summary != null) {
      view.set("summary", parse(plan.summary));
    }
    return view;
  }
}
