package org.flexhedra.service.live;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.application.internal.control.SiteStation;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.internal.control.PastLoad;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.service.prices.Feed;
import org.jspecify.annotations.Nullable;

/**
 * Storage for live fleets: each fleet's policy (its standing settings), the events that wait to be
 * planned, its cars, and its recent revisions (the numbered changes to its schedules). The results
 * of planning are written through {@link LiveQueue}, and read here. All of a fleet's data is
 * deleted with the fleet. The module {@code persistence} implements this interface.
 */
public interface LiveStore {
  /** A policy as it was sent, with its zone. */
  record StoredPolicy(long version, String json, Instant setAt) {}

  /** An event that waits to be planned. */
  record Pending(long number, Event event) {}

  Optional<LiveFleet> get(UUID id);

  /**
   * Sets a fleet's policy, and has it planned. {@code feed} is where its prices come from, for a
   * horizon of this length.
   */
  void setPolicy(UUID id, String json, Instant now, @Nullable Feed feed, Duration horizon);

  /** Ends a fleet's policy. The fleet's cars, events and revisions stay. */
  void removePolicy(UUID id);

  Optional<StoredPolicy> policy(UUID id);

  /** What the controller is to know of the chargers that are registered in a fleet. */
  List<SiteStation> stations(UUID id);

  /**
   * Notes that {@link #stations} has changed. The policy gets a new version, and the fleet is
   * planned again.
   */
  void stationsChanged(UUID id);

  /** Stores events in their order, unless the fleet has no policy. Says whether it did. */
  boolean addEvents(UUID id, List<Event> events);

  /** The events that wait, the oldest first: all, or those of some cars. */
  List<Pending> events(UUID id, @Nullable Collection<String> cars);

  /** The number of cars whose arrival waits. */
  long pendingArrivals(UUID id);

  /** The number of cars that are stored for a fleet, present or not. */
  long remembered(UUID id);

  /** The cars as of the last revision: all, or those of some ids that it has. */
  List<LiveCar> cars(UUID id, @Nullable Collection<String> cars);

  PastLoad past(UUID id);

  /** The site's meters and temporary limits, as of the last round. */
  SiteReports reports(UUID id);

  /** A call as of the last round, also long after it has ended. */
  Optional<Activation> activation(UUID id, String call);

  /** The load of the step under way and of the steps to come, as of the last revision. */
  PlannedLoad plannedLoad(UUID id);

  /** The first of the finished steps that end after one time and start before another. */
  List<LoadStep> finishedLoad(UUID id, Instant from, Instant to, int most);

  /** The number of alerts that all live fleets list, for each kind that has any. */
  Map<Alert.Kind, Long> alertCounts();

  /** The overview of the last revision, if there is one. */
  Optional<Overview> overview(UUID id);

  Optional<LiveStatus> status(UUID id);

  /** The revisions after {@code after} that are still kept, the oldest first. */
  List<Revision> revisions(UUID id, long after, int most);

  /** The latest revision of each of some fleets. */
  Map<UUID, Long> latest(Collection<UUID> ids);

  /**
   * Takes the sessions that have left since the last call, and notes that the fleet is settled as
   * of a revision.
   */
  List<Session> settle(UUID id, long revision, Instant now);

  /** Some live fleets that were last settled before a time, the longest ago first. */
  List<LiveFleet> unsettled(Instant before, int most);
}
