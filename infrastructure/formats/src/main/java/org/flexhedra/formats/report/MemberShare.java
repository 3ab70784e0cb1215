package org.flexhedra.formats.report;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.aggregate.AggregatedSite;
import org.flexhedra.domain.time.Horizon;

/**
 * One member's part of a dispatch's load. A member is a fleet, or an aggregate that may hold many
 * sites.
 *
 * @param fleetId empty for an aggregate that came as a file
 * @param liveFrom for a live fleet, the time from which its cars count
 * @param powerKw what its cars draw in each step
 * @param otherKw the other load of its sites, less their generation
 * @param limitKw the limit of its connection, if it is one site that has a limit
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes them.
public record MemberShare(
    String name,
    Optional<UUID> fleetId,
    Optional<Instant> liveFrom,
    long cars,
    double[] powerKw,
    double[] otherKw,
    Optional<double[]> limitKw) {
  /** The share of one of the aggregates that were merged for a dispatch. */
  public static MemberShare of(
      String name,
      Optional<UUID> fleetId,
      Optional<Instant> liveFrom,
      Aggregate member,
      Dispatch dispatch) {
    List<AggregatedSite> sites = member.asSites();
    return new MemberShare(
        name,
        fleetId,
        liveFrom,
        member.cars(),
        Vectors.scaled(dispatch.energyKwh(member), 1 / member.horizon().stepHours()),
        sites.stream()
            .flatMap(site -> site.wiring().loadsKw().values().stream())
            .reduce(new double[member.steps()], Vectors::plus),
        Optional.ofNullable(
            sites.size() == 1 ? sites.get(0).wiring().limitsKw().get(Circuits.CONNECTION) : null));
  }

  /** The whole load of its sites. */
  double[] siteKw() {
    return Vectors.plus(powerKw, otherKw);
  }

  double energyKwh(Horizon horizon) {
    return Vectors.sum(powerKw) * horizon.stepHours();
  }
}
