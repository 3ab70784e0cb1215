package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides each car's power second by second within one step, so that no circuit is overloaded and
 * few runs start or stop. It is the innermost part of a {@link LayoutPass}, and jumps from one
 * moment at which something can change to the next. A car's <em>quota</em> is its planned energy in
 * the step: the car <em>lags</em> below the quota, and <em>leads</em> above it.
 *
 * <p>A car keeps its power until there is a reason to change. At each moment, overloaded circuits
 * are relieved first, then cars that are behind claim power, the urgent ones first, and what is
 * still free goes to cars that can use it.
 */
final class PowerSharing {
  // Starting a car when too little power is free costs a search, so only the first few cars may try
  // at each moment.
  private static final int MOST_TRIES = 4;
  // Cars claim power in order of need. After this many refusals, later cars no longer try to cut
  // others.
  private static final int MOST_REFUSALS = 16;

  private final List<LimitInStep> circuits;
  private final List<CarInStep> carsInStep;
  private final List<CarInStep> toRaise;
  private final List<CarInStep> toLead;
  private final Map<CarInStep, Double> undoKw = new LinkedHashMap<>();
  private long now;
  private int tries;
  private int refusals;

  /** The ways to take power from a car, from the most harmless to the most harmful. */
  private enum Cut {
    TO_ITS_NEED,
    WITHIN_ITS_SLACK,
    PAUSE_WITHIN_ITS_SLACK,
    INTO_LATER_STEPS,
    PAUSE_INTO_LATER_STEPS,
    ANY,
    ANY_PAUSE
  }

  /**
   * Prepares one step.
   *
   * @param circuits in the order of {@link BindingLimits}
   * @param carsInStep by falling cost of lagging
   * @param mayLead which cars may take more than their quota under a tight circuit
   */
  PowerSharing(
      List<LimitInStep> circuits, List<CarInStep> carsInStep, Predicate<CarInStep> mayLead) {
    this.circuits = circuits;
    this.carsInStep = carsInStep;
    List<CarInStep> eager =
        carsInStep.stream().filter(car -> car.anyOnPath(circuit -> circuit.isTight)).toList();
    // Raise last the cars that continue in the next step, as finishing early would force a pause.
    toRaise =
        eager.stream()
            .sorted(Comparator.comparing(car -> !car.fillsUp && car.terms.nextKw() > 0))
            .toList();
    toLead =
        eager.stream()
            .filter(mayLead)
            .sorted(
                Comparator.<CarInStep, Boolean>comparing(car -> !car.terms.outlook().leadsFreely())
                    .thenComparingInt(
                        car ->
                            car.terms.outlook().leadsFreely()
                                ? car.terms.outlook().stepsToRun()
                                : 0)
                    .thenComparingDouble(car -> -car.terms.outlook().leadValue()))
            .toList();
  }

  /**
   * Lays out the runs, and returns the circuits that kept some car from the power that it wanted.
   */
  Set<LimitInStep> run(long start, long end) {
    Set<LimitInStep> blocking = new HashSet<>();
    for (now = start; now < end; ) {
      decide(blocking);
      long next = end;
      for (LimitInStep circuit : circuits) {
        next = Math.min(next, circuit.roomAt(now).end());
      }
      for (CarInStep car : carsInStep) {
        car.commit(now);
        next = Math.min(next, car.nextMoment(now));
      }
      for (CarInStep car : carsInStep) {
        car.run(now, next);
      }
      now = next;
    }
    return blocking;
  }

  private void decide(Set<LimitInStep> blocking) {
    tries = 0;
    refusals = 0;
    circuits.forEach(circuit -> circuit.freeKw = circuit.roomAt(now).kw());
    for (CarInStep car : carsInStep) {
      car.kw = 0;
      if (car.runKw > 0) {
        car.set(keptKw(car));
      }
    }
    for (int index = circuits.size() - 1; index >= 0; index--) {
      if (relieve(circuits.get(index), 0, null, Cut.ANY_PAUSE, Double.POSITIVE_INFINITY)) {
        blocking.add(circuits.get(index));
      }
    }
    for (boolean urgent : new boolean[] {true, false}) {
      for (CarInStep car : carsInStep) {
        if (car.hasQuota()
            && car.isBehind(now)
            && car.isUrgent(now) == urgent
            && (urgent || !car.fillsUp)
            && car.mayChange(now)) {
          claim(car, urgent, blocking);
        }
      }
    }
    for (CarInStep car : toRaise) {
      if ((car.hasQuota() || car.runsBeyondQuota()) && car.kw > 0) {
        raise(car, car.terms.outlook().lagCost());
      }
    }
    toRaise.stream()
        .filter(car -> car.hasQuota() && car.kw == 0)
        .sorted(
            Comparator.<CarInStep, Boolean>comparing(car -> car.runKw == 0)
                .thenComparingDouble(car -> car.fillsUp ? car.slackSeconds(now) : 0))
        .toList()
        .forEach(car -> raise(car, car.terms.outlook().lagCost()));
    for (boolean running : new boolean[] {true, false}) {
      for (CarInStep car : toLead) {
        if (!car.hasQuota() && (car.runKw > 0) == running && !car.isOver(now)) {
          lead(car);
        }
      }
    }
  }

  /** The power that a running car keeps as a moment begins. */
  private double keptKw(CarInStep car) {
    if (car.isOver(now) || (!car.hasQuota() && !car.runsBeyondQuota() && car.mayStop(now))) {
      return 0;
    }
    return now == car.terms.from() && !car.fillsUp && car.hasQuota() && car.mayChange(now)
        ? Math.min(car.runKw, car.wantedKw(now))
        : car.runKw;
  }

  private void claim(CarInStep car, boolean urgent, Set<LimitInStep> blocking) {
    double wantedKw =
        Math.min(
            car.wantedKw(now), Math.max(car.terms.minKw(), car.energyLeft / car.terms.shortest()));
    if (wantedKw > car.kw) {
      for (int place = 0; place < car.path.length; place++) {
        if (car.path[place].freeKw
            < car.factors[place] * (wantedKw - car.kw) - CarInStep.NOISE_KW) {
          blocking.add(car.path[place]);
        }
      }
      double hadKw = car.kw;
      if (refusals < MOST_REFUSALS || car.freeKw() >= wantedKw - hadKw) {
        take(
            car,
            wantedKw,
            urgent ? Cut.PAUSE_INTO_LATER_STEPS : Cut.TO_ITS_NEED,
            car.terms.outlook().lagCost());
      }
      refusals += car.kw == hadKw ? 1 : 0;
    }
  }

  private void lead(CarInStep car) {
    if (car.kw == 0 && car.runKw > 0 && car.freeKw() >= car.runKw - CarInStep.NOISE_KW) {
      car.set(car.runKw);
    }
    raise(car, car.terms.outlook().leadValue());
  }

  /**
   * Gives a car the free power. If that is too little to start on, other cars give up the rest,
   * provided that they lose no more than this car gains.
   */
  private void raise(CarInStep car, double value) {
    double freeKw = car.freeKw();
    if (freeKw <= CarInStep.NOISE_KW || !car.mayChange(now)) {
      return;
    }
    double kw = Math.min(car.highestKw(), car.kw + freeKw);
    if (kw >= Math.min(car.lowKw(), car.highestKw()) - CarInStep.NOISE_KW) {
      if (car.gainsFrom(kw, now)) {
        car.set(kw);
      }
    } else if (freeKw > CarInStep.LEAST_CHANGE_KW && tries++ < MOST_TRIES) {
      take(car, car.lowKw(), null, value);
    }
  }

  /**
   * Raises a car as near to a power as cutting other cars allows, or changes nothing. If {@code
   * hardest} is null, no car is paused.
   */
  private void take(CarInStep car, double wantedKw, @Nullable Cut hardest, double value) {
    undoKw.clear();
    for (int place = 0; place < car.path.length; place++) {
      relieve(car.path[place], car.factors[place] * (wantedKw - car.kw), car, hardest, value);
    }
    double kw = Math.min(wantedKw, car.kw + car.freeKw());
    if (kw >= wantedKw - CarInStep.NOISE_KW
        || (kw >= car.terms.minKw() && kw > car.kw + CarInStep.LEAST_CHANGE_KW)) {
      car.set(kw);
    } else {
      undoKw.forEach(CarInStep::set);
    }
  }

  /**
   * Cuts cars until {@code neededKw} is free on a circuit, or no allowed cut is left. Returns false
   * if that power was free already.
   */
  private boolean relieve(
      LimitInStep circuit,
      double neededKw,
      @Nullable CarInStep taker,
      @Nullable Cut hardest,
      double value) {
    if (circuit.freeKw >= neededKw - CarInStep.NOISE_KW) {
      return false;
    }
    for (Cut cut :
        hardest == null
            ? EnumSet.of(Cut.TO_ITS_NEED, Cut.WITHIN_ITS_SLACK, Cut.INTO_LATER_STEPS)
            : EnumSet.range(Cut.TO_ITS_NEED, hardest)) {
      for (CarInStep other : circuit.carsInStep) {
        double floorKw = other.kw > 0 && other != taker ? floorKw(other, cut, value) : other.kw;
        if (floorKw < other.kw) {
          undoKw.putIfAbsent(other, other.kw);
          double enoughKw = other.kw - (neededKw - circuit.freeKw) / other.factorOn(circuit);
          other.set(floorKw == 0 && other.terms.minKw() > 0 ? 0 : Math.max(floorKw, enoughKw));
          if (circuit.freeKw >= neededKw - CarInStep.NOISE_KW) {
            return true;
          }
        }
      }
    }
    return true;
  }

  /** The least power that a cut leaves a car. {@code value} is what a kWh is worth to the taker. */
  private double floorKw(CarInStep car, Cut cut, double value) {
    double minKw = car.lowKw();
    boolean hasSlack = car.slackSeconds(now) >= car.terms.shortest();
    boolean canWait = car.terms.outlook().lagCost() < value;
    return switch (cut) {
      case TO_ITS_NEED ->
          !car.fillsUp && car.mayChange(now) ? Math.max(minKw, car.neededKw(now)) : car.kw;
      case WITHIN_ITS_SLACK -> hasSlack && car.mayChange(now) ? minKw : car.kw;
      case PAUSE_WITHIN_ITS_SLACK -> hasSlack && car.mayStop(now) ? 0 : car.kw;
      case INTO_LATER_STEPS -> canWait && car.mayChange(now) ? minKw : car.kw;
      case PAUSE_INTO_LATER_STEPS -> canWait && car.mayStop(now) ? 0 : car.kw;
      case ANY -> car.terms.minKw();
      case ANY_PAUSE -> 0;
    };
  }
}
