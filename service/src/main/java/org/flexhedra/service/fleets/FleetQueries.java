package org.flexhedra.service.fleets;

import java.io.InputStream;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.SignalCheck;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.service.Document;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.capacity.Spool;
import org.flexhedra.service.capacity.TimeBudget;
import org.flexhedra.service.requests.AggregateQuestion;
import org.flexhedra.service.requests.PlanQuestion;
import org.flexhedra.service.requests.RequestDocuments;
import org.jspecify.annotations.Nullable;

/**
 * Answers the requests about a stored fleet that are computed on the spot, with no queued plan.
 * They list its sessions, preview an upload, and give its aggregate (the total loads that its cars
 * can draw together), its energy bounds, and whether it can follow a power signal. An answer that
 * is a file is the same file that the command line writes. For a live fleet, the aggregate, the
 * bounds and the check are of what {@link RemainingSessions remains} of its sessions.
 */
public final class FleetQueries {
  public static final List<Option> OF_SESSIONS = List.of(Option.ZONE);
  public static final List<Option> OF_AN_AGGREGATE =
      Option.join(
          Option.join(Option.in(Option.Group.HORIZON, Option.Group.SESSIONS), OF_SESSIONS),
          Option.OF_A_SITE);
  public static final List<Option> OF_BOUNDS =
      Option.join(Option.in(Option.Group.BOUNDS), OF_AN_AGGREGATE);
  public static final List<Option> OF_A_CHECK =
      Option.join(
          Option.join(
              List.of(Option.SIGNAL, Option.SIGNAL_COLUMN, Option.SIGNAL_TIME), Option.OF_A_SITE),
          Option.in(Option.Group.HORIZON, Option.Group.SESSIONS, Option.Group.FILES));

  /** The field of a query that asks for the limits of a live fleet's policy. */
  public static final String BY_POLICY = "by_policy";

  private final Fleets fleets;
  private final FleetAggregates aggregates;
  private final MemoryBudget memory;
  private final RequestDocuments requests;
  private final FleetDocuments documents;

  /** A file of JSON, with what the command line would warn of beside it. */
  public record Answer(InputStream json, List<String> warnings) {}

  public FleetQueries(
      Fleets fleets, MemoryBudget memory, RequestDocuments requests, FleetDocuments documents) {
    this.requests = requests;
    this.documents = documents;
    this.fleets = fleets;
    this.memory = memory;
    aggregates = new FleetAggregates(fleets, memory, requests);
  }

  /** The sessions as they were understood, as CSV. */
  public InputStream sessions(Tenant tenant, String id, OptionValues options) {
    StoredFleet fleet = fleets.current(tenant, id);
    return Spool.of(
        documents.sessions(fleets.streamOf(fleet), options.zone().orElse(fleet.zone())));
  }

  /** Some of the sessions, as the rows of that CSV. */
  public List<Map<String, @Nullable Object>> sessions(
      Tenant tenant, String id, OptionValues options, ListPage slice) {
    StoredFleet fleet = fleets.current(tenant, id);
    List<Session> some =
        slice.of(StreamSupport.stream(fleets.streamOf(fleet).spliterator(), false));
    return documents.rows(some, options.zone().orElse(fleet.zone()));
  }

  /** One page of the sessions whose id, station or circuit contains a text. */
  public List<ListedSession> search(Tenant tenant, String id, String text, ListPage slice) {
    StoredFleet fleet = fleets.current(tenant, id);
    return fleet.uploadId() == null
        ? List.of()
        : slice.of(
            StreamSupport.stream(fleets.streamOf(fleet).spliterator(), false)
                .map(ListedSession::of)
                .filter(session -> session.matches(text)));
  }

  /**
   * How a log would be read. {@code updated} is the fleet whose sessions it would update, if any.
   */
  public LogPreview preview(
      Supplier<LogFile> file, OptionValues options, @Nullable StoredFleet updated) {
    ZoneId zone = options.zone().orElse(ZoneId.of("UTC"));
    boolean needsCircuits =
        updated != null
            && updated.uploadId() != null
            && StreamSupport.stream(fleets.streamOf(updated).spliterator(), false)
                .anyMatch(session -> session.circuit().isPresent());
    try (LogFile input = file.get()) {
      return memory.with(
          MemoryNeeds.ofUpload(input::open),
          () -> LogPreview.of(input, options, zone, needsCircuits));
    }
  }

  /** The user's choices of how to read the fleet's last file, as far as they suit this file too. */
  public OptionValues earlierAnswers(StoredFleet fleet, Supplier<LogFile> file) {
    try (LogFile input = file.get()) {
      return memory.with(
          MemoryNeeds.ofUpload(input::open), () -> fleet.answers().forAnother(input, documents));
    }
  }

  /**
   * Checks a plan's files and sessions at once, so that a person need not wait for a worker to hear
   * of a mistake.
   */
  public void checkPlan(Tenant tenant, String id, OptionValues options) {
    StoredFleet fleet = fleets.current(tenant, id);
    PlanQuestion asked = requests.plan(options, options.zone().orElse(fleet.zone()));
    int pastSessions =
        asked.wantsOwnHistory() ? fleets.historyOf(fleet).map(UploadFacts::sessions).orElse(0) : 0;
    RemainingSessions remaining = fleets.remaining(fleet);
    Interval stays = fleets.staysOf(fleet, remaining);
    long bytes =
        MemoryNeeds.ofSessions(fleet.sessions() + pastSessions)
            + MemoryNeeds.ofSteps(asked.horizon(() -> stays), asked.goal(), fleet.sessions());
    memory.require(bytes, "This plan");
    UnaryOperator<Session> defaults = requests.sessionDefaults(options);
    memory.with(
        bytes,
        () -> {
          if (asked.wantsOwnHistory()) {
            Upload past = fleets.pastSessionsOf(fleet, defaults);
            asked.history(past.fleet(), past.skipped().size(), past.readings().get(0));
          }
          Upload upload = remaining.of(fleets.sessionsOf(fleet, defaults));
          PlanRequest request =
              asked.request(upload.fleet(), upload.skipped(), () -> stays).build();
          Planner.standard().checkInputs(request);
          return request;
        });
  }

  /**
   * The fleet's aggregate: exactly the loads that its cars can draw together.
   *
   * @param byPolicy whether the limits are those of the fleet's policy, and not those in the
   *     options
   */
  public Answer aggregate(Tenant tenant, String id, OptionValues options, boolean byPolicy) {
    return ofAggregate(tenant, fleets.current(tenant, id), options, byPolicy, requests::aggregate);
  }

  /** The least and most energy between two times. */
  public Answer bounds(Tenant tenant, String id, OptionValues options, boolean byPolicy) {
    return ofAggregate(tenant, fleets.current(tenant, id), options, byPolicy, requests::bounds);
  }

  /** Whether the fleet can follow a signal. */
  public Answer check(Tenant tenant, String id, OptionValues options, boolean byPolicy) {
    StoredFleet fleet = fleets.current(tenant, id);
    PlanQuestion asked = requests.plan(options, options.zone().orElse(fleet.zone()));
    RemainingSessions remaining = fleets.remaining(fleet);
    Horizon horizon = asked.signalHorizon(() -> fleets.staysOf(fleet, remaining));
    if (byPolicy || FleetAggregates.statesASite(options)) {
      Series signal = asked.goal().signalKw().orElseThrow();
      return answer(
          tenant,
          fleet,
          remaining,
          options,
          byPolicy,
          horizon,
          requests.aggregate(options, horizon.zone()).rounding(),
          site -> documents.signalCheck(Planner.standard().check(site, signal)));
    }
    Optional<String> unusedPolicy = aggregates.ofUnusedPolicy(fleet, options);
    long bytes =
        MemoryNeeds.ofPlan(remaining.of(fleets.streamOf(fleet)), horizon, asked.goal(), 0, options);
    memory.require(bytes, "This check");
    return memory.with(
        bytes,
        () -> {
          Upload upload = remaining.of(fleets.sessionsOf(fleet, requests.sessionDefaults(options)));
          PlanRequest request =
              asked
                  .signalCheck(upload.fleet(), upload.skipped())
                  .timeLimit(Duration.ofSeconds(tenant.limits().maxSeconds()))
                  .build();
          SignalCheck check = SignalCheck.of(Planner.standard().plan(request));
          return new Answer(
              Spool.of(documents.signalCheck(check)),
              Stream.concat(check.warnings().stream(), unusedPolicy.stream()).toList());
        });
  }

  private Answer ofAggregate(
      Tenant tenant,
      StoredFleet fleet,
      OptionValues options,
      boolean byPolicy,
      BiFunction<OptionValues, ZoneId, AggregateQuestion> reader) {
    AggregateQuestion question = reader.apply(options, options.zone().orElse(fleet.zone()));
    RemainingSessions remaining = fleets.remaining(fleet);
    return answer(
        tenant,
        fleet,
        remaining,
        options,
        byPolicy,
        question.horizon(() -> fleets.staysOf(fleet, remaining)),
        question.rounding(),
        question::answer);
  }

  private Answer answer(
      Tenant tenant,
      StoredFleet fleet,
      RemainingSessions remaining,
      OptionValues options,
      boolean byPolicy,
      Horizon horizon,
      StayRounding rounding,
      Function<Aggregate, Document> question) {
    Function<FleetAggregates.Made, Answer> answer =
        made -> new Answer(Spool.of(question.apply(made.aggregate())), made.warnings());
    Supplier<Answer> work =
        () ->
            byPolicy
                ? aggregates.byPolicy(fleet, options, horizon, rounding, answer)
                : aggregates.asStated(fleet, remaining, options, horizon, rounding, answer);
    // Cars with no limits are only summed. A site's limits need a search, which can be long.
    return byPolicy || FleetAggregates.statesASite(options)
        ? TimeBudget.within(tenant.limits().maxSeconds(), "The answer", work)
        : work.get();
  }
}
