package org.flexhedra.benchmarks.race;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Timer;
import java.util.TimerTask;
import org.flexhedra.application.Plan;
import org.flexhedra.benchmarks.work.Case;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * The process in which one entrant runs one case. Native solvers cannot be stopped, but a process
 * can.
 */
public final class Trial {
  private static final int WARM_UP_CARS = 5000;
  private static final int WARM_UP_STEPS = 24;

  private final Entrant entrant;
  private final Rules rules;
  private final Path result;
  private final Timer watchdog = new Timer(true);
  private Entrant.@Nullable Outcome outcome;

  private Trial(Entrant entrant, Rules rules, Path result) {
    this.entrant = entrant;
    this.rules = rules;
    this.result = result;
  }

  /** Takes the file for the result, the entrant, the rules and the case. */
  public static void main(String[] args) {
    List<String> arguments = List.of(args);
    Trial trial =
        new Trial(Entrant.valueOf(args[1]), Rules.parse(arguments.subList(2, 5)), Path.of(args[0]));
    Case work = Case.parse(arguments.subList(5, args.length));
    trial.medianSeconds(
        new Workload(work.atMost(WARM_UP_CARS, WARM_UP_STEPS)), trial.rules.warmUp());
    Workload whole = new Workload(work);
    try {
      double seconds = trial.medianSeconds(whole, trial.rules.measuring());
      Entrant.Outcome last = Objects.requireNonNull(trial.outcome);
      Plan plan = last.plan();
      trial.end(
          new Timing(
              Timing.Ending.FINISHED,
              seconds,
              last.objective(),
              plan == null || trial.entrant != Entrant.AUTO ? Starts.NONE : Starts.of(plan)));
    } catch (InvalidInputException tooLarge) {
      System.err.println(tooLarge.getMessage());
      trial.end(Timing.unfinished(Timing.Ending.REFUSED));
    }
  }

  private double medianSeconds(Workload work, Duration time) {
    long until = System.nanoTime() + time.toNanos();
    List<Double> seconds = new ArrayList<>();
    do {
      seconds.add(secondsOfOneRun(work));
    } while (System.nanoTime() - until < 0);
    return Median.of(seconds);
  }

  private double secondsOfOneRun(Workload work) {
    TimerTask giveUp =
        new TimerTask() {
          @Override
          public void run() {
            end(Timing.unfinished(Timing.Ending.OUT_OF_TIME));
          }
        };
    watchdog.schedule(giveUp, rules.limit().toMillis());
    // The plan before must not take up the heap.
    outcome = null;
    long start = System.nanoTime();
    outcome = entrant.solve(work);
    long nanos = System.nanoTime() - start;
    giveUp.cancel();
    return nanos / 1e9;
  }

  private synchronized void end(Timing timing) {
    try {
      Files.writeString(result, timing.line());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    System.exit(0);
  }
}
