package org.flexhedra.cli.options;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.flexhedra.application.Aggregator;
import org.flexhedra.application.Plan;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.SignalCheck;
import org.flexhedra.cli.console.ProblemText;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SessionLog;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.formats.read.StreamedLog;
import picocli.CommandLine.Mixin;

/** Gets an aggregate from a file that holds one, or from a log of sessions. */
public final class FleetOptions {
  @Mixin private HorizonOptions horizonOptions;
  @Mixin private LogOptions logOptions;

  /**
   * The aggregate in a file, or that of a log, which is streamed. {@code naturalStep} is for a log
   * with no --step.
   */
  public Aggregate read(Input input, Workspace work, Supplier<Duration> naturalStep) {
    if (AggregateFile.isOne(input)) {
      horizonOptions.requireUnset(input.name());
      return work.aggregate(input);
    }
    return aggregate(input, work, naturalStep.get()).aggregate();
  }

  /**
   * The longest step of up to half an hour that has these times on a boundary. Whole steps must not
   * vary with a question.
   */
  public Duration stepThatFits(List<Instant> times, ZoneId zone) {
    BigInteger seconds = BigInteger.valueOf(1800);
    for (Instant time :
        horizonOptions.rounding() == StayRounding.EXACT
            ? Stream.concat(times.stream(), horizonOptions.ends(zone)).toList()
            : List.<Instant>of()) {
      seconds = seconds.gcd(BigInteger.valueOf(LocalTime.ofInstant(time, zone).toSecondOfDay()));
    }
    return Duration.ofSeconds(seconds.longValue());
  }

  /** Streams a log, and reports its problems. */
  public Aggregator aggregate(Input input, Workspace work, Duration naturalStep) {
    AtomicReference<Aggregator> made = new AtomicReference<>();
    StreamedLog log =
        SessionReader.streamKnowingSpan(
            LogOptions.sessionsIn(input),
            logOptions.options(work),
            span -> {
              made.set(
                  Aggregator.on(
                      horizonOptions.horizon(work.zone(), naturalStep, () -> span),
                      horizonOptions.rounding()));
              return Objects.requireNonNull(made.get());
            });
    work.tell(log.reading());
    Aggregator aggregator = Objects.requireNonNull(made.get()).skipped(log.skipped());
    if (logOptions.strict()) {
      aggregator.requireClean();
    }
    ProblemText.report(work.console, input.name(), aggregator.problems(), false);
    if (aggregator.sessions().planned() == 0) {
      work.console.warn("No session lies in the horizon. Check --start and --end.");
    }
    return aggregator;
  }

  /** Checks a signal against an aggregate, or against a log on a horizon of any length. */
  public SignalCheck check(Input input, Workspace work, Supplier<Series> signalKw) {
    if (AggregateFile.isOne(input)) {
      Aggregate fleet = read(input, work, () -> Duration.ZERO);
      Series signal = signalKw.get();
      Interval own = new Interval(fleet.horizon().start(), fleet.horizon().end());
      if (signal.span().filter(span -> !span.union(own).equals(own)).isPresent()) {
        work.console.warn(
            "The signal runs beyond the aggregate's horizon, and is not judged there.");
      }
      return Planner.standard().check(fleet, signal);
    }
    Series signal = signalKw.get();
    SessionLog log = logOptions.read(input, work);
    Horizon horizon =
        horizonOptions.horizon(
            work.zone(),
            Goal.builder().track(signal).build(),
            false,
            () -> signal.span().map(log.fleet().span()::union).orElseGet(log.fleet()::span));
    Plan nearest =
        Planner.standard()
            .plan(
                PlanRequest.builder(log.fleet(), horizon)
                    .track(signal)
                    .rounding(horizonOptions.rounding())
                    .skipped(log.skipped())
                    .strict(logOptions.strict())
                    .build());
    ProblemText.report(work.console, input.name(), nearest.problems(), false);
    return SignalCheck.of(nearest);
  }
}
