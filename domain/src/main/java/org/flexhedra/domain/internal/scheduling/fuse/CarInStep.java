package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/** One car during one step of a {@link LayoutPass}. Energies are in kW seconds. */
final class CarInStep {
  static final double NOISE_KW = 1e-9;

  /** A smaller change of power is not worth a new run. */
  static final double LEAST_CHANGE_KW = 0.05;

  final Terms terms;
  final CircuitInStep fuse;
  final List<PowerSpan> pieces = new ArrayList<>(2);

  /** What it should still take in this step, and what it may still take at all. */
  double quota;

  double left;

  /** The power of its run, or 0 in a pause, and when that began. */
  double runKw;

  long since;

  /** Its power while a moment is being decided. */
  double kw;

  /**
   * What holds for the car throughout the step.
   *
   * @param shortest the least seconds of a run or a pause
   * @param until when a run that begins in this step must end at the latest
   * @param nextKw its power at the start of the next step, or 0 if it has no energy there
   */
  record Terms(
      int car,
      long from,
      long to,
      long until,
      double minKw,
      double maxKw,
      int shortest,
      double nextKw,
      RemainingStepEnergies.Outlook outlook) {}

  /**
   * Whether it is under a fuse that should be full at every second. It then runs as soon and as
   * fast as it can.
   */
  final boolean fillsUp;

  /** What a car carries from one step to the next. */
  record State(double left, double runKw, long since) {}

  CarInStep(Terms terms, State state, double quota, CircuitInStep fuse) {
    this.terms = terms;
    this.quota = quota;
    this.fuse = fuse;
    left = state.left;
    runKw = state.runKw;
    since = state.since;
    fillsUp = fuse.anyOnPath(above -> above.isTight && above.isFull);
  }

  double takenKwh() {
    return PowerSpan.kwhOf(pieces);
  }

  /**
   * Runs last whole seconds. A car with one power stops at the nearest; any other at the next, and
   * is lowered afterwards.
   */
  private double nothing() {
    return terms.minKw == terms.maxKw ? terms.minKw / 2 : 1e-5;
  }

  boolean hasQuota() {
    return quota > nothing();
  }

  boolean isOver(long now) {
    return now >= terms.to || left <= nothing();
  }

  private boolean isLocked(long now) {
    return now - since < terms.shortest;
  }

  private double shortestRun() {
    return terms.minKw * terms.shortest;
  }

  /** Not if that leaves a brief run, a brief pause, or too little energy for another run. */
  boolean mayStop(long now) {
    return runKw == 0
        || (!isLocked(now)
            && left >= shortestRun()
            && !(terms.nextKw > 0 && terms.to - now < terms.shortest));
  }

  /** Whether a run could begin now and last long enough. */
  boolean mayChange(long now) {
    return now >= terms.from
        && !isOver(now)
        && !isLocked(now)
        && terms.until - now >= terms.shortest
        && energyForARun() >= shortestRun() - 1e-5;
  }

  private double energyForARun() {
    return hasQuota() && terms.nextKw == 0 && !goesOn() ? quota : left;
  }

  /** Whether it may as well run on beyond its quota, as that costs nothing and saves a start. */
  boolean goesOn() {
    return fillsUp && terms.outlook.leadsFreely();
  }

  /** A little above its minimum, so that a run can still be lowered to end on a whole second. */
  double lowKw() {
    return Math.min(terms.maxKw, 1.02 * terms.minKw);
  }

  /** The highest power that it could hold for long enough. */
  double highestKw() {
    return Math.max(terms.minKw, Math.min(terms.maxKw, energyForARun() / terms.shortest));
  }

  /** The mean power that would just meet its quota. */
  double neededKw(long now) {
    return quota / (terms.to - now);
  }

  /** The seconds for which it could rest and still meet its quota, or lag at no cost. */
  double slackSeconds(long now) {
    return terms.to - now - (quota - freeLag()) / terms.maxKw;
  }

  private double freeLag() {
    return fillsUp ? terms.outlook.freeLagKwh() * 3600 : 0;
  }

  boolean isUrgent(long now) {
    return slackSeconds(now) < 1 || (terms.to - now <= terms.shortest && quota > freeLag());
  }

  boolean isBehind(long now) {
    return quota - kw * (terms.to - now) > nothing();
  }

  /**
   * The power that it would choose if it were alone. A small quota goes beside its run in the step
   * before, or else after.
   */
  double wantedKw(long now) {
    if (neededKw(now) >= terms.minKw - NOISE_KW) {
      return Math.max(terms.minKw, Math.min(terms.maxKw, neededKw(now)));
    }
    return runKw == 0 && now < latestStart() ? 0 : smallQuotaKw();
  }

  private double smallQuotaKw() {
    long seconds = (long) (quota / terms.minKw + 1e-7);
    return seconds >= terms.shortest
        ? Math.min(terms.maxKw, Math.max(terms.minKw, quota / seconds))
        : runKw > 0 ? runKw : Math.max(terms.minKw, terms.nextKw);
  }

  private long latestStart() {
    return terms.nextKw > 0 && terms.minKw > 0
        ? terms.to - secondsFor(quota, smallQuotaKw())
        : terms.from;
  }

  private long secondsFor(double energy, double atKw) {
    // As an int, so that a sliver of power cannot make a time overflow.
    return Math.max(1, (int) Math.ceil((energy - nothing()) / atKw));
  }

  /** Whether a higher power would bring more than a second or two of its run. */
  boolean gainsFrom(double higherKw, long now) {
    if (kw == 0 || runKw != kw) {
      return higherKw > kw + (kw == 0 ? LEAST_CHANGE_KW : NOISE_KW);
    }
    return higherKw - kw > LEAST_CHANGE_KW
        && (higherKw - kw) * Math.min((double) (terms.to - now), energyForARun() / kw) > 2 * kw;
  }

  void set(double newKw) {
    for (CircuitInStep above = fuse; above != null; above = above.parent) {
      above.freeKw -= newKw - kw;
    }
    kw = newKw;
  }

  /**
   * Makes the decided power its run's, a little lower if its energy then ends on a whole second.
   */
  void commit(long now) {
    if (Math.abs(kw - runKw) > NOISE_KW) {
      double energy = hasQuota() && !goesOn() ? quota : left;
      long seconds = kw > 0 ? secondsFor(energy, kw) : 0;
      boolean endsHere =
          seconds >= terms.shortest && seconds <= terms.to - now && energy / seconds >= terms.minKw;
      runKw = endsHere ? Math.min(kw, energy / seconds) : kw;
      since = now;
    }
    kw = runKw;
  }

  /** The next second at which it may want a change. */
  long nextMoment(long now) {
    if (now < terms.from) {
      return terms.from;
    }
    if (isOver(now)) {
      return Long.MAX_VALUE;
    }
    long next = isLocked(now) ? Math.min(terms.to, since + terms.shortest) : terms.to;
    if (kw > 0) {
      next = Math.min(next, now + secondsFor(hasQuota() ? Math.min(quota, left) : left, kw));
    }
    if (hasQuota() && isBehind(now) && !isUrgent(now)) {
      next =
          Math.min(
              next,
              Math.min(
                  quota > freeLag() ? terms.to - terms.shortest : terms.to,
                  now
                      + (long)
                          Math.max(
                              1,
                              Math.min(
                                  (double) (terms.to - now),
                                  slackSeconds(now)
                                      * terms.maxKw
                                      / Math.max(NOISE_KW, terms.maxKw - kw)))));
    }
    return hasQuota() && kw == 0 && latestStart() > now ? Math.min(next, latestStart()) : next;
  }

  void run(long start, long end) {
    if (kw > 0) {
      quota -= kw * (end - start);
      left -= kw * (end - start);
      PowerSpan.append(pieces, new PowerSpan(start, end, kw));
    }
  }
}
