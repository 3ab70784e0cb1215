package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * One car's state while {@link PowerSharing} shares out a circuit's power second by second within a
 * step, and the rules for when the car may start, stop or change its power. Energies are in kW
 * seconds, and times in seconds since the epoch.
 *
 * <p>The car's <em>quota</em> is the energy that is planned for it in this step. It <em>lags</em>
 * if it takes less, and <em>leads</em> if it takes more.
 */
final class CarInStep {
  static final double NOISE_KW = 1e-9;

  /** A smaller change of power is not worth a new run. */
  static final double LEAST_CHANGE_KW = 0.05;

  final Terms terms;

  /**
   * The limits that the car loads, from its own circuit up, and what each of its kW adds to each.
   */
  final LimitInStep[] path;

  final double[] factors;
  final List<PowerSpan> runs = new ArrayList<>(2);

  /** The energy that the car should still take in this step, and then in the rest of its stay. */
  double quota;

  double energyLeft;

  /**
   * The power of the current run, or 0 in a pause, and then the second at which that run or pause
   * began.
   */
  double runKw;

  long since;

  /** The car's tentative power while a moment is being decided. {@link #commit} makes it final. */
  double kw;

  /**
   * What stays fixed for the car throughout the step.
   *
   * @param from when the car's time in this step begins
   * @param to when the car's time in this step ends
   * @param until when a run that begins in this step must end at the latest
   * @param shortest the least seconds of a run or a pause
   * @param nextKw the car's power at the start of the next step, or 0 if it has no energy there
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
   * Whether the car is under a circuit that should be full at every second. The car then runs as
   * soon and as fast as it can.
   */
  final boolean fillsUp;

  /** What a car carries from one step to the next. */
  record State(double energyLeft, double runKw, long since) {}

  CarInStep(Terms terms, State state, double quota, LimitInStep[] path, double[] factors) {
    this.terms = terms;
    this.quota = quota;
    this.path = path;
    this.factors = factors;
    energyLeft = state.energyLeft;
    runKw = state.runKw;
    since = state.since;
    fillsUp = anyOnPath(above -> above.isTight && above.isFull);
  }

  double takenKwh() {
    return PowerSpan.kwhOf(runs);
  }

  /** By how much the car's power could rise before it overloads a limit. */
  double freeKw() {
    double least = Double.POSITIVE_INFINITY;
    for (int place = 0; place < path.length; place++) {
      least = Math.min(least, path[place].freeKw / factors[place]);
    }
    return least;
  }

  /** What each of the car's kW adds to one of its limits. */
  double factorOn(LimitInStep limit) {
    int place = 0;
    while (!path[place].equals(limit)) {
      place++;
    }
    return factors[place];
  }

  /** Whether any of the car's limits passes a test. */
  boolean anyOnPath(Predicate<LimitInStep> test) {
    for (LimitInStep limit : path) {
      if (test.test(limit)) {
        return true;
      }
    }
    return false;
  }

  /**
   * The energy that counts as none, given that runs last whole seconds. A car with a single power
   * stops at the nearest second. Any other car stops at the next second, and its power is lowered
   * afterwards.
   */
  private double negligibleEnergy() {
    return terms.minKw == terms.maxKw ? terms.minKw / 2 : 1e-5;
  }

  boolean hasQuota() {
    return quota > negligibleEnergy();
  }

  boolean isOver(long now) {
    return now >= terms.to || energyLeft <= negligibleEnergy();
  }

  private boolean isLocked(long now) {
    return now - since < terms.shortest;
  }

  private double shortestRun() {
    return terms.minKw * terms.shortest;
  }

  /**
   * Whether the car may stop now. It may not if that leaves a brief run, a brief pause, or too
   * little energy for another run.
   */
  boolean mayStop(long now) {
    return runKw == 0
        || (!isLocked(now)
            && energyLeft >= shortestRun()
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
    return hasQuota() && terms.nextKw == 0 && !runsBeyondQuota() ? quota : energyLeft;
  }

  /**
   * Whether the car should keep running beyond its quota, because that costs nothing and saves a
   * start.
   */
  boolean runsBeyondQuota() {
    return fillsUp && terms.outlook.leadsFreely();
  }

  /**
   * A power slightly above the car's minimum, so that a run can still be lowered to end on a whole
   * second.
   */
  double lowKw() {
    return Math.min(terms.maxKw, 1.02 * terms.minKw);
  }

  /** The highest power that the car's energy can sustain for the shortest allowed run. */
  double highestKw() {
    return Math.max(terms.minKw, Math.min(terms.maxKw, energyForARun() / terms.shortest));
  }

  /** The mean power that would just meet the quota by the end of the step. */
  double neededKw(long now) {
    return quota / (terms.to - now);
  }

  /** The seconds for which the car could pause and still meet its quota, or lag at no cost. */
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
    return quota - kw * (terms.to - now) > negligibleEnergy();
  }

  /**
   * The power that the car would choose if it were alone. A quota too small to fill the step is
   * placed next to the previous step's run, or else next to the following step's.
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
    // Cast to int, so that a tiny power cannot make a time overflow.
    return Math.max(1, (int) Math.ceil((energy - negligibleEnergy()) / atKw));
  }

  /**
   * Whether a higher power is worth a change. For a car that is running, it must gain more than two
   * seconds of the run's energy.
   */
  boolean gainsFrom(double higherKw, long now) {
    if (kw == 0 || runKw != kw) {
      return higherKw > kw + (kw == 0 ? LEAST_CHANGE_KW : NOISE_KW);
    }
    return higherKw - kw > LEAST_CHANGE_KW
        && (higherKw - kw) * Math.min((double) (terms.to - now), energyForARun() / kw) > 2 * kw;
  }

  void set(double newKw) {
    for (int place = 0; place < path.length; place++) {
      path[place].freeKw -= factors[place] * (newKw - kw);
    }
    kw = newKw;
  }

  /**
   * Makes the tentative power the power of the run. Lowers it slightly if the energy then ends on a
   * whole second.
   */
  void commit(long now) {
    if (Math.abs(kw - runKw) > NOISE_KW) {
      double energy = hasQuota() && !runsBeyondQuota() ? quota : energyLeft;
      long seconds = kw > 0 ? secondsFor(energy, kw) : 0;
      boolean endsHere =
          seconds >= terms.shortest && seconds <= terms.to - now && energy / seconds >= terms.minKw;
      runKw = endsHere ? Math.min(kw, energy / seconds) : kw;
      since = now;
    }
    kw = runKw;
  }

  /** The next second at which the car may want to change its power. */
  long nextMoment(long now) {
    if (now < terms.from) {
      return terms.from;
    }
    if (isOver(now)) {
      return Long.MAX_VALUE;
    }
    long next = isLocked(now) ? Math.min(terms.to, since + terms.shortest) : terms.to;
    if (kw > 0) {
      next =
          Math.min(
              next, now + secondsFor(hasQuota() ? Math.min(quota, energyLeft) : energyLeft, kw));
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
      energyLeft -= kw * (end - start);
      PowerSpan.append(runs, new PowerSpan(start, end, kw));
    }
  }
}
