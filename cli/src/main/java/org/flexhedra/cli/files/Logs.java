package org.flexhedra.cli.files;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.flexhedra.application.Aggregator;
import org.flexhedra.application.Plan;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.SignalCheck;
import org.flexhedra.cli.console.ProblemText;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.exchange.DispatchFile;
import org.flexhedra.formats.internal.options.HorizonOptions;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.ocpp.StoredPlan;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.LogLayout;
import org.flexhedra.formats.read.SessionLog;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.formats.read.StreamedLog;
import org.flexhedra.formats.read.TimeText;
import org.flexhedra.formats.read.internal.names.Advice;

/** Reads the logs of sessions that a user names, and the aggregates that may stand for them. */
public record Logs(Workspace work) {
  /** Reads a log into memory. */
  public SessionLog read(String name) {
    return work.read(name, this::read);
  }

  private SessionLog read(Input input) {
    SessionLog log = SessionReader.read(sessionsIn(input), options());
    work.tell(log.reading());
    return log;
  }

  /** Reads a log. If it places no session on the circuits, it offers any column that could. */
  private SessionLog readFor(Set<String> circuits, Input input) {
    SessionLog log = read(input);
    if (!circuits.isEmpty() && !log.fleet().has(Detail.CIRCUIT)) {
      for (String column : LogLayout.columnsWithOnly(circuits, input, options())) {
        work.console.warn(
            work.spelling()
                .spell(
                    input.name()
                        + " has the circuits' names in "
                        + UserText.quote(column)
                        + ", which is not in use. To keep their limits, add "
                        + new Advice(Option.COLUMN, "circuit=" + column)
                        + "."));
      }
    }
    return log;
  }

  /** Reads the goal's files and a log, and makes the request to plan it. */
  public PlanRequest request(String name) {
    return builderFor(name).build();
  }

  /** The same for a single plan, whose time limit also counts the time that the reading took. */
  public PlanRequest requestOfOnePlan(String name) {
    long start = System.nanoTime();
    PlanRequest.Builder request = builderFor(name);
    Duration reading = Duration.ofNanos(System.nanoTime() - start);
    TimeText.duration(work.values(), Option.TIME_LIMIT)
        .ifPresent(
            limit ->
                request.timeLimit(
                    Collections.max(
                        List.of(limit.minus(reading), limit.dividedBy(4), Duration.ofNanos(1)))));
    return request.build();
  }

  private PlanRequest.Builder builderFor(String name) {
    PlanOptions options = new PlanOptions(work.values(), work);
    // A goal that cannot be must not wait for a long log.
    Set<String> circuits = Set.copyOf(options.goal().circuits().names());
    SessionLog log = work.read(name, input -> readFor(circuits, input));
    PlanRequest.Builder request =
        options.request(log.fleet(), log.skipped(), () -> options.staysOf(log.fleet()));
    work.values()
        .text(Option.PREVIOUS)
        .map(Path::of)
        .map(Workspace::planIn)
        .map(StoredPlan::schedules)
        .ifPresent(request::previous);
    return request.progress(work.console.progress());
  }

  /** The aggregate in a file, or that of a log on steps that suit a question. */
  public Aggregate forBounds(Input input) {
    return AggregateFile.isOne(input)
        ? stored(input)
        : aggregate(input, HorizonOptions::forBounds).aggregate();
  }

  /** Streams a log, and reports its problems. */
  public Aggregator aggregate(
      Input input, BiFunction<HorizonOptions, Supplier<Interval>, Horizon> horizon) {
    HorizonOptions steps = new HorizonOptions(work.values(), work.zone());
    Goal site = new PlanOptions(work.values(), work).goal();
    return aggregate(input, site, span -> horizon.apply(steps, () -> span));
  }

  private Aggregator aggregate(Input input, Goal site, Function<Interval, Horizon> horizon) {
    StayRounding rounding = new HorizonOptions(work.values(), work.zone()).rounding();
    AtomicReference<Aggregator> made = new AtomicReference<>();
    StreamedLog log =
        SessionReader.streamKnowingSpan(
            sessionsIn(input),
            options(),
            span -> {
              made.set(
                  Aggregator.on(horizon.apply(span), rounding, site).spelling(work.spelling()));
              return Objects.requireNonNull(made.get());
            });
    work.tell(log.reading());
    Aggregator aggregator = Objects.requireNonNull(made.get()).skipped(log.skipped());
    if (work.values().flag(Option.STRICT)) {
      aggregator.requireClean();
    }
    ProblemText.report(work.console, input.name(), aggregator.problems(), false);
    aggregator.warnings().forEach(work.console::warn);
    if (aggregator.sessions().planned() == 0) {
      work.console.warn(
          "No session lies in the horizon. Check " + Option.START + " and " + Option.END + ".");
    }
    return aggregator;
  }

  /** Checks the signal against an aggregate, or against a log on a horizon of any length. */
  public SignalCheck check(Input input) {
    if (AggregateFile.isOne(input)) {
      Aggregate fleet = stored(input);
      Series signal = new PlanOptions(work.values(), work).signal();
      Interval own = new Interval(fleet.horizon().start(), fleet.horizon().end());
      if (signal.span().filter(span -> !span.union(own).equals(own)).isPresent()) {
        work.console.warn(
            "The signal runs beyond the aggregate's horizon, and is not judged there.");
      }
      return Planner.standard().check(fleet, signal);
    }
    PlanOptions options = new PlanOptions(work.values(), work);
    if (Option.OF_A_SITE.stream().anyMatch(work.values()::has)) {
      Aggregate site =
          aggregate(input, options.goal(), span -> options.signalHorizon(() -> span)).aggregate();
      return Planner.standard().check(site, options.signal());
    }
    SessionLog log = read(input);
    Plan nearest = Planner.standard().plan(options.signalCheck(log.fleet(), log.skipped()).build());
    ProblemText.report(work.console, input.name(), nearest.problems(), false);
    SignalCheck check = SignalCheck.of(nearest);
    check.warnings().forEach(work.console::warn);
    return check;
  }

  private Aggregate stored(Input input) {
    if (Option.in(Option.Group.HORIZON).stream().anyMatch(work.values()::has)) {
      throw new InvalidInputException(
          input.name()
              + " is an aggregate, whose steps are fixed. Leave out --start, --end, --step and"
              + " --whole-steps.");
    }
    Option.OF_A_SITE.stream()
        .filter(work.values()::has)
        .findFirst()
        .ifPresent(
            option -> {
              throw new InvalidInputException(
                  input.name()
                      + " is an aggregate, which keeps the limits that it was made with. Leave out "
                      + option
                      + " here, and give it to aggregate.");
            });
    return work.aggregate(input);
  }

  private SessionOptions options() {
    return ReadingOptions.ofLog(work.values(), work)
        .onProgress(share -> work.console.showProgress("read", share))
        .build();
  }

  private static Input sessionsIn(Input input) {
    if (AggregateFile.isOne(input)) {
      throw new InvalidInputException(
          input.name()
              + " is an aggregate, which holds no sessions. Give it to optimise, or give the log"
              + " here.");
    }
    if (DispatchFile.isOne(input)) {
      throw new InvalidInputException(
          input.name()
              + " is a dispatch, which holds no sessions. Give it to disaggregate, after the log.");
    }
    return input;
  }
}
