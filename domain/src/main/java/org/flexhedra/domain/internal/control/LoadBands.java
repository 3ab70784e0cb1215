package org.flexhedra.domain.internal.control;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepBands;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;

/**
 * Tells what a live site's calls ask of the cars that are being planned: a <em>band</em> for their
 * total power in each minute of a call and of its rebound. A plan follows the bands on its steps'
 * means, as {@link StepBands}, and {@link BandFollowing} then makes its runs follow them in each
 * minute.
 */
public final class LoadBands {
  // The cars aim at this share of the rebound, which leaves some room for their chargers' rounding.
  static final double AIMED_REBOUND = 0.98;

  /** In order of time. None reaches over the end of a step. */
  final List<Band> bands = new ArrayList<>();

  private final Horizon horizon;

  /**
   * Why a time has a band. Where several calls have a say, the first of these holds, and then the
   * later call.
   */
  enum Kind {
    CALL,
    REBOUND,
    /**
     * The rest of a step of which a part is in a call or a rebound. It only completes the step's
     * energy.
     */
    REST_OF_A_STEP
  }

  /**
   * The cars' power is to lie within {@code widthKw} of their baseline plus the change.
   *
   * @param promisedKw how much of the change was promised, counted in its direction. It is minus
   *     infinity until a promise is made
   * @param baselineKw the site's baseline, less all load that is not being planned
   */
  record Band(
      long start,
      long end,
      Kind kind,
      double baselineKw,
      double changeKw,
      double promisedKw,
      double widthKw) {
    /** The same energies in the time from a second on. */
    Band from(long second) {
      double factor = (double) (end - start) / (end - second);
      return new Band(
          second,
          end,
          kind,
          factor * baselineKw,
          factor * changeKw,
          factor * promisedKw,
          factor * widthKw);
    }

    double hours() {
      return (end - start) / 3600.0;
    }
  }

  /**
   * The bands of some calls on a goal's horizon.
   *
   * @param addUnplanned adds all the site's load that the plan does not set, with all that was
   *     drawn before it opens
   */
  public LoadBands(List<Activation> calls, StepGoal goal, Consumer<LoadSum> addUnplanned) {
    horizon = goal.horizon;
    long open = horizon.openSecondOf(0);
    long close = horizon.openSecondOf(horizon.steps());
    // The minute under way counts with what has been drawn in it.
    long first =
        Math.max(
            horizon.startSecondOf(0),
            calls.stream()
                .filter(call -> call.terms().start() <= open)
                .mapToLong(call -> call.minuteAt(open))
                .max()
                .orElse(open));
    LoadSum unplanned =
        new LoadSum(
            LongStream.concat(
                IntStream.rangeClosed(0, horizon.steps())
                    .mapToLong(step -> step == 0 ? first : horizon.openSecondOf(step)),
                calls.stream()
                    .flatMapToLong(
                        call -> Activation.minuteSeconds(call.terms(), call.bindsUntil()))
                    .filter(second -> second > open && second < close)));
    addUnplanned.accept(unplanned);
    for (int period = 0; period < unplanned.size(); period++) {
      long start = unplanned.startOf(period);
      long end = unplanned.startOf(period + 1);
      double otherKw = unplanned.meanKw(period);
      double limitKw = goal.limitKw[horizon.stepAtSecond(start)];
      calls.stream()
          .filter(call -> touches(call, horizon.stepAtSecond(start)))
          .min(
              Comparator.comparing((Activation call) -> kindAt(call, start))
                  .thenComparing(call -> -call.terms().start()))
          .ifPresent(
              call ->
                  bands.add(
                      bandOf(call, start, end, otherKw, limitKw).from(Math.max(open, start))));
    }
  }

  private boolean touches(Activation call, int step) {
    return call.terms().start() < horizon.openSecondOf(step + 1)
        && call.bindsUntil() > horizon.openSecondOf(step);
  }

  private static Kind kindAt(Activation call, long second) {
    return second < call.terms().start() || second >= call.bindsUntil()
        ? Kind.REST_OF_A_STEP
        : second < call.terms().end() ? Kind.CALL : Kind.REBOUND;
  }

  private static Band bandOf(
      Activation call, long start, long end, double otherKw, double limitKw) {
    Kind kind = kindAt(call, start);
    double baselineKw = PowerSpan.meanKw(call.baseline().kw(), start, end);
    // A limit that holds only on a step's mean would let a short raise go far above it.
    double changeKw = Math.min(call.terms().changeKw(), Math.max(0, limitKw - baselineKw));
    double widthKw = AIMED_REBOUND * Objects.requireNonNullElse(call.terms().reboundKw(), 0.0);
    return new Band(
        start,
        end,
        kind,
        baselineKw - otherKw,
        kind == Kind.CALL ? changeKw : 0,
        call.isAnswered() && kind == Kind.CALL
            ? Math.signum(changeKw) * PowerSpan.meanKw(call.promisedKw(), start, end)
            : Double.NEGATIVE_INFINITY,
        kind == Kind.CALL ? 0 : widthKw);
  }

  /**
   * The bands as energies of whole steps, for cars whose powers add up to {@code reachKw}. In a
   * step with a call, the rest is taken to be on the baseline.
   */
  public StepBands onSteps(double reachKw) {
    double[] aimKwh = Vectors.filled(horizon.steps(), Double.NaN);
    double[] widthKwh = new double[aimKwh.length];
    double[] calledKwh = new double[aimKwh.length];
    for (Band band : bands) {
      int step = horizon.stepAtSecond(band.start);
      aimKwh[step] =
          (Double.isNaN(aimKwh[step]) ? 0 : aimKwh[step])
              + (band.baselineKw + band.changeKw) * band.hours();
      widthKwh[step] += band.widthKw * band.hours();
      calledKwh[step] += Math.abs(band.changeKw) * band.hours();
    }
    for (int step = 0; step < aimKwh.length; step++) {
      if (calledKwh[step] > 0) {
        widthKwh[step] = 0;
        // A few seconds of a small call must not make the step's cost too steep to solve.
        calledKwh[step] = Math.max(calledKwh[step], 1e-3 * reachKw * horizon.stepHours());
      }
    }
    return new StepBands(
        bands.stream()
            .filter(band -> band.kind != Kind.REST_OF_A_STEP)
            .mapToLong(Band::start)
            .findFirst()
            .orElse(Long.MAX_VALUE),
        Vectors.minus(aimKwh, widthKwh),
        Vectors.plus(aimKwh, widthKwh),
        calledKwh,
        reachKw * horizon.stepHours());
  }
}
