package org.flexhedra.service.plans;

import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.flexhedra.application.SessionCounts;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.model.aggregate.SiteFleet;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;
import org.flexhedra.service.ReadingNote;
import org.flexhedra.service.Refusals;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.fleets.FleetAggregates;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.requests.DispatchQuestion;
import org.flexhedra.service.requests.DispatchRequest;
import org.flexhedra.service.requests.RequestDocuments;

/**
 * Finds the members of one request for a dispatch, chooses the steps that they share, and
 * aggregates them on those.
 */
final class DispatchMembers {
  private final DispatchRequest request;
  private final Fleets fleets;
  private final MemoryBudget memory;
  private final RequestDocuments requests;
  private final DispatchDocuments documents;
  private final Tenant tenant;
  private final List<Own> own = new ArrayList<>();
  private final Set<String> names = new HashSet<>();

  private record Own(StoredFleet fleet, OptionValues options, boolean isLive) {
    String place() {
      return "Fleet " + UserText.quote(fleet.name());
    }
  }

  /** The steps of a dispatch, and how stays are put on them. */
  record Steps(Horizon horizon, StayRounding rounding) {}

  /** Refuses a fleet that is unknown or listed twice, and options that a live fleet cannot take. */
  DispatchMembers(
      Tenant tenant,
      DispatchRequest request,
      Fleets fleets,
      MemoryBudget memory,
      RequestDocuments requests,
      DispatchDocuments documents) {
    this.tenant = tenant;
    this.request = request;
    this.fleets = fleets;
    this.memory = memory;
    this.requests = requests;
    this.documents = documents;
    Set<UUID> listed = new HashSet<>();
    for (DispatchRequest.OwnFleet asked : request.fleets()) {
      StoredFleet fleet =
          Refusals.at(
              DispatchRequest.FLEETS + "[" + own.size() + "].id " + UserText.quote(asked.id()),
              () -> fleets.find(tenant, asked.id()));
      Own member = new Own(fleet, asked.options(), fleets.policyOf(fleet).isPresent());
      if (!listed.add(fleet.id())) {
        throw new InvalidInputException(
            member.place() + " is listed twice, and its cars would count twice. List it once.");
      }
      if (member.isLive) {
        Refusals.at(member.place(), () -> FleetAggregates.requireNoneStated(member.options));
      }
      own.add(member);
    }
  }

  /** The zone of a request that names none: its first fleet's, or else its first aggregate's. */
  ZoneId zone() {
    return request
        .options()
        .zone()
        .orElseGet(
            () ->
                own.isEmpty()
                    ? read(request.aggregates().get(0)).horizon().zone()
                    : fleets
                        .policyOf(own.get(0).fleet)
                        .flatMap(OptionValues::zone)
                        .orElseGet(own.get(0).fleet::zone));
  }

  /** Refuses the fleets' options that cannot be read. */
  void checkOptions(ZoneId zone) {
    own.forEach(
        member ->
            Refusals.at(
                member.place(),
                () -> {
                  requests.sessionDefaults(member.options);
                  return requests.plan(member.options, zone).goal();
                }));
  }

  /**
   * The steps that need no look at any session: those of the uploaded aggregates, or those that the
   * options state in full.
   */
  Optional<Steps> statedSteps(DispatchQuestion asked, ZoneId zone) {
    OptionValues options = request.options();
    if (request.aggregates().isEmpty()) {
      return options.has(Option.START) && options.has(Option.END)
          ? Optional.of(new Steps(asked.horizon(this::stays), asked.rounding()))
          : Optional.empty();
    }
    DispatchRequest.Uploaded first = request.aggregates().get(0);
    Aggregate fixed = read(first);
    Option.in(Option.Group.HORIZON).stream()
        .filter(options::has)
        .findFirst()
        .ifPresent(
            option -> {
              throw new InvalidInputException(
                  "Aggregate "
                      + UserText.quote(first.name())
                      + " fixes the steps: "
                      + fixed.horizon()
                      + ". Leave out "
                      + option
                      + ".");
            });
    return Optional.of(
        new Steps(
            fixed.horizon().shownIn(zone),
            fixed.origin().wholeSteps() ? StayRounding.WHOLE_STEPS : StayRounding.EXACT));
  }

  /**
   * The steps. By default, a dispatch with a live fleet starts with the first step that has not
   * begun.
   */
  Steps steps(DispatchQuestion asked, ZoneId zone, Instant now) {
    return statedSteps(asked, zone)
        .orElseGet(
            () -> {
              Interval stays = stays();
              if (request.options().has(Option.START)
                  || own.stream().noneMatch(Own::isLive)
                  || !stays.end().isAfter(now)) {
                return new Steps(asked.horizon(() -> stays), asked.rounding());
              }
              Horizon all =
                  asked.horizon(
                      () ->
                          new Interval(Collections.max(List.of(now, stays.start())), stays.end()));
              return new Steps(
                  all.start().isBefore(now) && all.steps() > 1 ? all.part(1, all.steps(), 1) : all,
                  asked.rounding());
            });
  }

  private Interval stays() {
    return own.stream()
        .flatMap(member -> fleets.anyStaysAhead(current(member)).stream())
        .reduce(Interval::union)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    ErrorKind.CONFLICT,
                    "None of the fleets has a session that is still to be planned. Upload sessions,"
                        + " or announce cars."));
  }

  private StoredFleet current(Own member) {
    return fleets.current(tenant, member.fleet.id().toString());
  }

  /**
   * For each member, the work that aggregates it, and tells the question what there is to say about
   * it.
   */
  List<Supplier<DispatchDocuments.Member>> on(Steps steps, DispatchQuestion asked) {
    return Stream.<Supplier<DispatchDocuments.Member>>concat(
            own.stream().map(member -> () -> aggregate(member, steps, asked)),
            request.aggregates().stream()
                .map(
                    file ->
                        () ->
                            new DispatchDocuments.Member(
                                SiteFleet.unused(file.name(), names),
                                read(file),
                                Optional.empty(),
                                Optional.empty())))
        .toList();
  }

  private DispatchDocuments.Member aggregate(Own member, Steps steps, DispatchQuestion asked) {
    FleetAggregates aggregates = new FleetAggregates(fleets, memory, requests);
    FleetAggregates.Made made =
        Refusals.at(
            member.place() + " cannot be aggregated",
            () ->
                member.isLive
                    ? aggregates.byPolicy(
                        current(member),
                        member.options,
                        steps.horizon,
                        steps.rounding,
                        same -> same)
                    : aggregates.asStated(
                        current(member),
                        member.options,
                        steps.horizon,
                        steps.rounding,
                        same -> same));
    String name = SiteFleet.unused(member.fleet.name(), names);
    asked.note(noteOn(name, member.isLive, made, steps.horizon));
    return new DispatchDocuments.Member(
        name,
        made.aggregate(),
        Optional.of(member.fleet.id()),
        member.isLive ? Optional.of(made.asOf()) : Optional.empty());
  }

  private static ReadingNote noteOn(
      String name, boolean isLive, FleetAggregates.Made made, Horizon horizon) {
    List<String> warnings = new ArrayList<>(made.warnings());
    SessionCounts sessions = made.sessions();
    if (sessions.planned() == 0) {
      warnings.add("No session lies in the horizon.");
    }
    if (sessions.adjusted() > 0) {
      warnings.add(
          "The energy of "
              + Numbers.count(sessions.adjusted())
              + " of its sessions does not fit in their stays, and is cut to what fits.");
    }
    if (isLive && made.asOf().isAfter(horizon.openTime().start())) {
      warnings.add(
          "The horizon had begun when its cars were counted. The steps that had begun get no"
              + " position.");
    }
    String counts =
        "Sessions: "
            + Numbers.count(sessions.planned())
            + " in the horizon, "
            + Numbers.count(sessions.outside())
            + " outside it, "
            + Numbers.count(sessions.skipped())
            + " skipped";
    return new ReadingNote(
        name,
        Spelling.FIELDS.spell(
            counts
                + (isLive
                    ? "; what they still need at "
                        + Times.local(made.asOf().truncatedTo(ChronoUnit.MINUTES), horizon.zone())
                        + ", within the policy's limits"
                    : "")),
        warnings.stream()
            .map(warning -> "Fleet " + UserText.quote(name) + ": " + warning)
            .toList());
  }

  /** Reads an uploaded file, in the memory that its unpacked text takes. */
  Aggregate read(DispatchRequest.Uploaded file) {
    long bytes = MemoryNeeds.ofRequest(documents.bytesOf(file));
    memory.require(bytes, "Aggregate " + UserText.quote(file.name()));
    return memory.with(bytes, () -> documents.aggregate(file));
  }
}
