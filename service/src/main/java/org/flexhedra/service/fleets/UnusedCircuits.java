package org.flexhedra.service.fleets;

import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.requests.PlanQuestion;
import org.flexhedra.service.requests.RequestDocuments;

/**
 * Catches a mistake on the web forms: the user gives the site's circuits with their limits, but no
 * session says which circuit its car is on, so the limits would hold for no car. It refuses such a
 * form. If a column of the fleet's uploaded files has the circuits' names, it offers that column,
 * and puts the sessions on their circuits once the user agrees. A request through the API is not
 * refused, and its plan has a warning.
 */
public final class UnusedCircuits {
  private final Fleets fleets;
  private final MemoryBudget memory;
  private final Clock clock;
  private final RequestDocuments requests;
  private final FleetDocuments documents;

  public UnusedCircuits(
      Fleets fleets,
      MemoryBudget memory,
      RequestDocuments requests,
      FleetDocuments documents,
      Clock clock) {
    this.requests = requests;
    this.documents = documents;
    this.fleets = fleets;
    this.memory = memory;
    this.clock = clock;
  }

  /** The refusal of such circuits, with the columns that have nothing but their names. */
  public static final class Refusal extends InvalidInputException {
    private final List<String> columns;

    private Refusal(List<String> columns) {
      super(
          "No session names a circuit, so the limits in "
              + Option.CIRCUITS
              + " would hold for no car. "
              + (columns.isEmpty()
                  ? "Upload the log again with a column of the circuits' names, or remove this"
                      + " file."
                  : "The log has the circuits' names in "
                      + UserText.listed(columns)
                      + ". Check the column in the next field, and send the form again."));
      this.columns = columns;
    }

    public List<String> columns() {
      return columns;
    }
  }

  /**
   * Requires that a plan's circuits are in use.
   *
   * @param column one that a refusal has offered, to place the sessions by, or an empty text
   * @throws Refusal if they are not
   */
  public void checkPlan(Tenant tenant, String id, OptionValues options, String column) {
    check(tenant, id, options, column, Instant.MIN)
        .ifPresent(
            placing ->
                memory.with(
                    placing.bytes(),
                    () -> {
                      placing.store().run();
                      return true;
                    }));
  }

  /**
   * The same for a live fleet, whose cars are only the sessions that are not over.
   *
   * @param setPolicy is given the work that stores the sessions' circuits, to run only if it
   *     accepts the policy
   */
  public <T> T checkPolicy(
      Tenant tenant,
      String id,
      OptionValues options,
      String column,
      Function<Runnable, T> setPolicy) {
    return check(tenant, id, options, column, clock.instant())
        .map(placing -> memory.with(placing.bytes(), () -> setPolicy.apply(placing.store())))
        .orElseGet(() -> setPolicy.apply(() -> {}));
  }

  /** The storing of the sessions' circuits, yet to be done, and the memory that it needs. */
  private record Placing(long bytes, Runnable store) {}

  private Optional<Placing> check(
      Tenant tenant, String id, OptionValues options, String column, Instant from) {
    if (!options.has(Option.CIRCUITS)) {
      return Optional.empty();
    }
    StoredFleet fleet = fleets.current(tenant, id);
    PlanQuestion asked = requests.plan(options, options.zone().orElse(fleet.zone()));
    Set<String> names = Set.copyOf(asked.goal().circuits().names());
    // Circuits may be there for the site's batteries alone.
    if (fleet.uploadId() == null
        || names.isEmpty()
        || asked.batteries().stream()
            .anyMatch(battery -> battery.between(0, 1).circuit().isPresent())
        || sessionsOf(fleet, from).findAny().isEmpty()
        || sessionsOf(fleet, from).anyMatch(session -> session.circuit().isPresent())) {
      return Optional.empty();
    }
    Set<String> offered = new LinkedHashSet<>();
    Map<String, String> circuits = new HashMap<>();
    for (KeptLog log : fleets.logsOf(fleet, false)) {
      try (LogFile input = documents.log(log.name(), fleets.open(log))) {
        offered.addAll(
            memory.with(
                MemoryNeeds.ofUpload(input::open),
                () -> {
                  List<String> columns =
                      input.columnsWithOnly(names, log.answers().asOptions(), fleet.zone());
                  if (columns.contains(column)) {
                    input.readSessions(
                        log.answers().withCircuitsIn(column, documents).asOptions(),
                        fleet.zone(),
                        session ->
                            session
                                .circuit()
                                .ifPresent(circuit -> circuits.put(session.id(), circuit)));
                  }
                  return columns;
                }));
      }
    }
    if (sessionsOf(fleet, from).noneMatch(session -> circuits.containsKey(session.id()))) {
      offered.remove(column);
      throw new Refusal(List.copyOf(offered));
    }
    return Optional.of(
        new Placing(
            MemoryNeeds.ofSessions(fleet.sessions()),
            () -> fleets.place(fleet.id(), column, circuits)));
  }

  private Stream<Session> sessionsOf(StoredFleet fleet, Instant from) {
    return StreamSupport.stream(fleets.streamOf(fleet).spliterator(), false)
        .filter(session -> session.departure().isAfter(from));
  }
}
