package org.flexhedra.formats.internal.proof;

import java.io.IOException;
import java.io.InputStream;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.Predicate;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.checking.proof.Audit;
import org.flexhedra.domain.internal.checking.proof.AuditFailure;
import org.flexhedra.domain.internal.checking.proof.Proof;
import org.flexhedra.domain.internal.checking.proof.StatedFigures;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.ocpp.StoredFuses;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.ProofTerm;
import org.flexhedra.formats.write.SummaryJson;
import org.jspecify.annotations.Nullable;

/** Checks a plan from its files alone. */
public final class FolderAudit {
  private final Function<String, Input> files;
  private final Predicate<String> exists;
  private final Map<String, Object> summary;
  private @Nullable Followed followed;

  /** A stored plan's problem, and the schedules of its own cars. */
  public record Followed(ChargingProblem problem, StepEnergies energies) {}

  private FolderAudit(Function<String, Input> files, Predicate<String> exists) {
    this.files = files;
    this.exists = exists;
    try (Input file = files.apply(PlanFiles.SUMMARY);
        InputStream in = file.open()) {
      summary = JsonTree.read(in.readAllBytes());
    } catch (IOException | InvalidInputException damaged) {
      throw new AuditFailure(PlanFiles.SUMMARY + " cannot be read as JSON.", damaged);
    }
  }

  /** Takes what opens one of the plan's files by its name, and what tells whether it is there. */
  public static Verdict of(Function<String, Input> files, Predicate<String> exists) {
    try {
      return new FolderAudit(files, exists).check();
    } catch (AuditFailure flaw) {
      return new Verdict.Fails(String.valueOf(flaw.getMessage()));
    } catch (InvalidInputException unfit) {
      if (unfit.kind() == ErrorKind.TOO_LARGE) {
        throw unfit;
      }
      return new Verdict.Fails("The files describe no plan. " + unfit.getMessage());
    }
  }

  /** Reads a plan in order to ask more of it. A plan that does not hold is refused. */
  public static Followed read(Function<String, Input> files, Predicate<String> exists) {
    try {
      FolderAudit audit = new FolderAudit(files, exists);
      audit.check();
      return Objects.requireNonNull(audit.followed);
    } catch (AuditFailure flaw) {
      throw new InvalidInputException(
          "The plan is not verified, so it can promise nothing. " + flaw.getMessage(), flaw);
    }
  }

  private Verdict check() {
    AuditFailure.unless(
        summary.containsKey("gap"),
        () ->
            "This folder has no gap to prove, as it holds a share of a dispatch, an offer or a"
                + " replay. Give a folder that plan wrote.");
    AuditFailure.unless(
        summary.containsKey(SummaryJson.LIMIT_VALUES) || exists.test(PlanFiles.PROOF),
        () ->
            "This folder is too old to hold a proof: the release that wrote it kept no marginal"
                + " prices. Plan it again.");
    StoredTerms terms = new StoredTerms(open(PlanFiles.PROOF));
    StoredLoads loads = new StoredLoads(horizon());
    loads.readConnection(open(PlanFiles.AGGREGATE));
    int limitsInAmperes = terms.of(ProofTerm.LIMIT_A).size();
    AuditFailure.unless(
        limitsInAmperes == number(SummaryJson.LIMITS_IN_AMPERES, 0),
        () -> PlanFiles.PROOF + " has not the limits in amperes that the summary counts.");
    AuditFailure.unless(
        limitsInAmperes == 0
            || terms.number(ProofTerm.VOLTAGE).orElse(0) == number(SummaryJson.VOLTAGE),
        () -> PlanFiles.PROOF + " has not the summary's voltage.");
    if (!terms.parents.isEmpty() || limitsInAmperes > 0) {
      loads.readCircuits(open(PlanFiles.CIRCUITS), terms.parents.keySet(), limitsInAmperes > 0);
    }
    StoredQuestion stored = new StoredQuestion(terms, loads, horizon());
    StepGoal goal = stored.goal(Names.choice(text("objective"), Objective.values(), "objective"));

    // The two large tables are read at once.
    Input schedules = open(PlanFiles.SCHEDULES);
    CompletableFuture<StoredRuns> table =
        CompletableFuture.supplyAsync(() -> new StoredRuns(schedules));
    Fleet.Builder sessions = Fleet.builder();
    int real = StoredSessions.addTo(sessions, open(PlanFiles.PLANNED));
    int expected =
        number("expected_arrivals", 0) > 0 && exists.test(PlanFiles.EXPECTED)
            ? StoredSessions.addTo(sessions, open(PlanFiles.EXPECTED))
            : 0;
    Fleet fleet = sessions.build();
    Cars cars =
        ChargingProblem.dischargingOnlyOnKnownLines(
            goal.circuits.site, stored.rules(goal).place(fleet, goal.horizon));
    AuditFailure.unless(
        cars.size == fleet.size(), () -> PlanFiles.PLANNED + " has a session outside the horizon.");
    AuditFailure.unless(
        real
            == OptionValues.number(
                    JsonTree.object(summary.get("sessions"), "sessions")
                        .getOrDefault("planned", ""),
                    "planned")
                + number("batteries", 0),
        () ->
            PlanFiles.PLANNED
                + " has "
                + Numbers.count(real)
                + " rows, which is not what the summary counts.");
    Runs ofReal = joined(table).of(fleet, 0, real);
    Runs ofExpected =
        expected == 0
            ? ofReal
            : new StoredRuns(open(PlanFiles.EXPECTED_RUNS)).of(fleet, real, fleet.size());

    HardLimits fuses =
        StoredFuses.read(this::open)
            .toDraw()
            .map(
                own ->
                    stored.fuses(
                        name ->
                            name.isEmpty()
                                ? own.room(Circuits.CONNECTION)
                                : own.tree.numberOf(name) < 0
                                    ? List.of()
                                    : own.room(own.tree.numberOf(name)),
                        false))
            .orElse(null);
    HardLimits export =
        fuses == null || cars.bands == null
            ? null
            : stored.fuses(
                name -> terms.of(ProofTerm.EXPORT_ROOM_KW).getOrDefault(name, List.of()), true);
    StatedFigures claims = claims(stored, loads, goal);
    ChargingProblem problem =
        new ChargingProblem(
            claims
                .reserve()
                .map(stated -> goal.withReserve(asked -> asked.soldUpTo(stated.heldKw())))
                .orElse(goal),
            cars,
            fuses,
            export);
    Audit audit =
        Audit.of(
            new Proof(problem, stored.duals(problem.terms(), fuses != null)),
            expected == 0 ? cars : cars.only(Orders.identity(real)),
            (car, sink) ->
                (car < real ? ofReal : ofExpected).forEach(car < real ? car : car - real, sink),
            claims);
    // Earlier releases wrote no bill.
    if (claims.cost().isPresent() && exists.test(PlanFiles.BILL)) {
      BillAudit.check(
          open(PlanFiles.BILL),
          goal,
          Objects.requireNonNull(claims.powerKw().get(Circuits.CONNECTION)),
          claims.energyKwh(),
          claims.cost().getAsDouble() - number("wear_cost", 0));
    }
    followed = new Followed(problem.with(audit.energies().cars), audit.energies());
    return new Verdict.Holds(
        text("objective"),
        audit.value(),
        audit.lowerBound(),
        audit.gap(),
        claims.gap(),
        audit.roundingOfGap(),
        real,
        expected,
        audit.shortCars(),
        audit.shortfallKwh(),
        fuses != null,
        fuses != null && terms.number(ProofTerm.VERSION).orElseThrow() == 1,
        limitsInAmperes,
        claims.reserve().stream().mapToDouble(StatedFigures.Reserve::shortKw).findFirst());
  }

  private static <T> T joined(CompletableFuture<T> work) {
    try {
      return work.join();
    } catch (CompletionException failed) {
      if (failed.getCause() instanceof Error error) {
        throw error;
      }
      throw failed.getCause() instanceof RuntimeException own ? own : failed;
    }
  }

  private StatedFigures claims(StoredQuestion stored, StoredLoads loads, StepGoal goal) {
    AuditFailure.unless(
        (goal.reserve != null) == summary.containsKey(SummaryJson.RESERVE_INCOME)
            && (goal.position != null) == summary.containsKey(SummaryJson.IMBALANCE_KWH),
        () ->
            PlanFiles.PROOF + " and the summary differ in whether there is reserve or a position.");
    AuditFailure.unless(
        Set.of("optimal", "feasible", "partial", "time_limit").contains(text("status")),
        () ->
            PlanFiles.SUMMARY + " has the unknown status " + UserText.quote(text("status")) + ".");
    return new StatedFigures(
        text("status").equals("optimal"),
        text("status").equals("partial"),
        Boolean.TRUE.equals(summary.get(SummaryJson.RAN_OUT_OF_TIME)),
        number("objective_value"),
        number("gap"),
        number("energy_kwh"),
        number("shortfall_kwh"),
        summary.containsKey("cost") ? OptionalDouble.of(number("cost")) : OptionalDouble.empty(),
        number("peak_kw"),
        stored.byNumber(loads.powerKw),
        stored.byNumber(loads.marginalPrices),
        Optional.ofNullable(loads.siteKw),
        stored.amperes(),
        Optional.ofNullable(goal.reserve)
            .map(
                asked ->
                    new StatedFigures.Reserve(
                        asked,
                        stored.heldKw(open(PlanFiles.RESERVE)),
                        number(SummaryJson.RESERVE_INCOME),
                        number(SummaryJson.RESERVE_SHORT_KW))),
        Optional.ofNullable(goal.position)
            .map(
                position ->
                    new StatedFigures.Imbalance(
                        number(SummaryJson.IMBALANCE_KWH), number(SummaryJson.IMBALANCE_COST))));
  }

  private Horizon horizon() {
    try {
      return Horizon.of(
              OffsetDateTime.parse(text("start")).toInstant(),
              OffsetDateTime.parse(text("end")).toInstant(),
              Duration.ofSeconds((long) number("step_seconds")))
          .shownIn(ZoneId.of(text("zone")));
    } catch (DateTimeException | InvalidInputException wrong) {
      throw new AuditFailure(PlanFiles.SUMMARY + " has no valid start, end, step and zone.", wrong);
    }
  }

  private Input open(String name) {
    AuditFailure.unless(exists.test(name), () -> name + " is missing.");
    return files.apply(name);
  }

  private String text(String key) {
    return Optional.ofNullable(summary.get(key))
        .map(Object::toString)
        .orElseThrow(() -> new AuditFailure(PlanFiles.SUMMARY + " has no " + key + "."));
  }

  private double number(String key) {
    return OptionValues.number(text(key), PlanFiles.SUMMARY + "'s " + key);
  }

  private double number(String key, double usual) {
    return summary.containsKey(key) ? number(key) : usual;
  }
}
