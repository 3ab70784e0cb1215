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
 * Goes through one step from moment to moment, and shares each fuse's power among its cars. A car
 * keeps its power until there is a reason to change it.
 */
final class PowerSharing {
  // Starting a car on a sliver of power costs a search, so only the first few try.
  private static final int MOST_TRIES = 4;
  // Those who claim later have weaker claims.
  private static final int MOST_REFUSALS = 16;

  private final List<CircuitInStep> fuses;
  private final List<CarInStep> charges;
  private final List<CarInStep> toRaise;
  private final List<CarInStep> toLead;
  private final Map<CarInStep, Double> undoKw = new LinkedHashMap<>();
  private long now;
  private int tries;
  private int refusals;

  /** How power can be taken from a car, from the most harmless way on. */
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
   * Fuses come parents first, and charges by falling cost of lagging. {@code mayLead} says who may
   * take more than a quota under a tight fuse.
   */
  PowerSharing(List<CircuitInStep> fuses, List<CarInStep> charges, Predicate<CarInStep> mayLead) {
    this.fuses = fuses;
    this.charges = charges;
    List<CarInStep> eager =
        charges.stream().filter(charge -> charge.fuse.anyOnPath(fuse -> fuse.isTight)).toList();
    // A car that goes on in the next step would have to pause if it were done early.
    toRaise =
        eager.stream()
            .sorted(Comparator.comparing(charge -> !charge.fillsUp && charge.terms.nextKw() > 0))
            .toList();
    toLead =
        eager.stream()
            .filter(mayLead)
            .sorted(
                Comparator.<CarInStep, Boolean>comparing(
                        charge -> !charge.terms.outlook().leadsFreely())
                    .thenComparingInt(
                        charge ->
                            charge.terms.outlook().leadsFreely()
                                ? charge.terms.outlook().stepsToRun()
                                : 0)
                    .thenComparingDouble(charge -> -charge.terms.outlook().leadValue()))
            .toList();
  }

  /** Lays out the runs, and returns the fuses that kept a car from what it wanted. */
  Set<CircuitInStep> run(long start, long end) {
    Set<CircuitInStep> blocking = new HashSet<>();
    for (now = start; now < end; ) {
      decide(blocking);
      long next = end;
      for (CircuitInStep fuse : fuses) {
        next = Math.min(next, fuse.roomAt(now).end());
      }
      for (CarInStep charge : charges) {
        charge.commit(now);
        next = Math.min(next, charge.nextMoment(now));
      }
      for (CarInStep charge : charges) {
        charge.run(now, next);
      }
      now = next;
    }
    return blocking;
  }

  private void decide(Set<CircuitInStep> blocking) {
    tries = 0;
    refusals = 0;
    fuses.forEach(fuse -> fuse.freeKw = fuse.roomAt(now).kw());
    for (CarInStep charge : charges) {
      charge.kw = 0;
      if (charge.runKw > 0) {
        charge.set(keptKw(charge));
      }
    }
    for (int index = fuses.size() - 1; index >= 0; index--) {
      if (relieve(fuses.get(index), 0, null, Cut.ANY_PAUSE, Double.POSITIVE_INFINITY)) {
        blocking.add(fuses.get(index));
      }
    }
    for (boolean urgent : new boolean[] {true, false}) {
      for (CarInStep charge : charges) {
        if (charge.hasQuota()
            && charge.isBehind(now)
            && charge.isUrgent(now) == urgent
            && (urgent || !charge.fillsUp)
            && charge.mayChange(now)) {
          claim(charge, urgent, blocking);
        }
      }
    }
    for (CarInStep charge : toRaise) {
      if ((charge.hasQuota() || charge.goesOn()) && charge.kw > 0) {
        raise(charge, charge.terms.outlook().lagCost());
      }
    }
    toRaise.stream()
        .filter(charge -> charge.hasQuota() && charge.kw == 0)
        .sorted(
            Comparator.<CarInStep, Boolean>comparing(charge -> charge.runKw == 0)
                .thenComparingDouble(charge -> charge.fillsUp ? charge.slackSeconds(now) : 0))
        .toList()
        .forEach(charge -> raise(charge, charge.terms.outlook().lagCost()));
    for (boolean running : new boolean[] {true, false}) {
      for (CarInStep charge : toLead) {
        if (!charge.hasQuota() && (charge.runKw > 0) == running && !charge.isOver(now)) {
          lead(charge);
        }
      }
    }
  }

  /** What a running car holds on to. */
  private double keptKw(CarInStep charge) {
    if (charge.isOver(now) || (!charge.hasQuota() && !charge.goesOn() && charge.mayStop(now))) {
      return 0;
    }
    return now == charge.terms.from()
            && !charge.fillsUp
            && charge.hasQuota()
            && charge.mayChange(now)
        ? Math.min(charge.runKw, charge.wantedKw(now))
        : charge.runKw;
  }

  private void claim(CarInStep charge, boolean urgent, Set<CircuitInStep> blocking) {
    double wantedKw =
        Math.min(
            charge.wantedKw(now),
            Math.max(charge.terms.minKw(), charge.left / charge.terms.shortest()));
    if (wantedKw > charge.kw) {
      for (CircuitInStep fuse = charge.fuse; fuse != null; fuse = fuse.parent) {
        if (fuse.freeKw < wantedKw - charge.kw - CarInStep.NOISE_KW) {
          blocking.add(fuse);
        }
      }
      double hadKw = charge.kw;
      if (refusals < MOST_REFUSALS || charge.fuse.freeOnPathKw() >= wantedKw - hadKw) {
        take(
            charge,
            wantedKw,
            urgent ? Cut.PAUSE_INTO_LATER_STEPS : Cut.TO_ITS_NEED,
            charge.terms.outlook().lagCost());
      }
      refusals += charge.kw == hadKw ? 1 : 0;
    }
  }

  private void lead(CarInStep charge) {
    if (charge.kw == 0
        && charge.runKw > 0
        && charge.fuse.freeOnPathKw() >= charge.runKw - CarInStep.NOISE_KW) {
      charge.set(charge.runKw);
    }
    raise(charge, charge.terms.outlook().leadValue());
  }

  /**
   * Gives a car what is free. If that is too little to start on, others make up the rest, where
   * they lose no more than it gains.
   */
  private void raise(CarInStep charge, double value) {
    double freeKw = charge.fuse.freeOnPathKw();
    if (freeKw <= CarInStep.NOISE_KW || !charge.mayChange(now)) {
      return;
    }
    double kw = Math.min(charge.highestKw(), charge.kw + freeKw);
    if (kw >= Math.min(charge.lowKw(), charge.highestKw()) - CarInStep.NOISE_KW) {
      if (charge.gainsFrom(kw, now)) {
        charge.set(kw);
      }
    } else if (freeKw > CarInStep.LEAST_CHANGE_KW && tries++ < MOST_TRIES) {
      take(charge, charge.lowKw(), null, value);
    }
  }

  /**
   * Brings a car as near to a power as cutting others allows, or changes nothing. With no {@code
   * hardest}, nobody is paused.
   */
  private void take(CarInStep charge, double wantedKw, @Nullable Cut hardest, double value) {
    undoKw.clear();
    for (CircuitInStep fuse = charge.fuse; fuse != null; fuse = fuse.parent) {
      relieve(fuse, wantedKw - charge.kw, charge, hardest, value);
    }
    double kw = Math.min(wantedKw, charge.kw + charge.fuse.freeOnPathKw());
    if (kw >= wantedKw - CarInStep.NOISE_KW
        || (kw >= charge.terms.minKw() && kw > charge.kw + CarInStep.LEAST_CHANGE_KW)) {
      charge.set(kw);
    } else {
      undoKw.forEach(CarInStep::set);
    }
  }

  /** Cuts cars until some power is free on a fuse. Returns whether it was not free already. */
  private boolean relieve(
      CircuitInStep fuse,
      double neededKw,
      @Nullable CarInStep taker,
      @Nullable Cut hardest,
      double value) {
    if (fuse.freeKw >= neededKw - CarInStep.NOISE_KW) {
      return false;
    }
    for (Cut cut :
        hardest == null
            ? EnumSet.of(Cut.TO_ITS_NEED, Cut.WITHIN_ITS_SLACK, Cut.INTO_LATER_STEPS)
            : EnumSet.range(Cut.TO_ITS_NEED, hardest)) {
      for (CarInStep other : fuse.charges) {
        double floorKw = other.kw > 0 && other != taker ? floorKw(other, cut, value) : other.kw;
        if (floorKw < other.kw) {
          undoKw.putIfAbsent(other, other.kw);
          double enoughKw = other.kw - (neededKw - fuse.freeKw);
          other.set(floorKw == 0 && other.terms.minKw() > 0 ? 0 : Math.max(floorKw, enoughKw));
          if (fuse.freeKw >= neededKw - CarInStep.NOISE_KW) {
            return true;
          }
        }
      }
    }
    return true;
  }

  /** The least power that a cut leaves a car. {@code value} is what a kWh is worth to the taker. */
  private double floorKw(CarInStep charge, Cut cut, double value) {
    double minKw = charge.lowKw();
    boolean hasSlack = charge.slackSeconds(now) >= charge.terms.shortest();
    boolean canWait = charge.terms.outlook().lagCost() < value;
    return switch (cut) {
      case TO_ITS_NEED ->
          !charge.fillsUp && charge.mayChange(now)
              ? Math.max(minKw, charge.neededKw(now))
              : charge.kw;
      case WITHIN_ITS_SLACK -> hasSlack && charge.mayChange(now) ? minKw : charge.kw;
      case PAUSE_WITHIN_ITS_SLACK -> hasSlack && charge.mayStop(now) ? 0 : charge.kw;
      case INTO_LATER_STEPS -> canWait && charge.mayChange(now) ? minKw : charge.kw;
      case PAUSE_INTO_LATER_STEPS -> canWait && charge.mayStop(now) ? 0 : charge.kw;
      case ANY -> charge.terms.minKw();
      case ANY_PAUSE -> 0;
    };
  }
}
