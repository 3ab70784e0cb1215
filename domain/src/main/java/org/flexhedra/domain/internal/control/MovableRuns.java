package org.flexhedra.domain.internal.control;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.Taper;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.scheduling.charger.FleetLimits;

/**
 * A plan's runs while {@link BandFollowing} moves energy from one period to another. Each change
 * keeps the car's stay and powers, and the site's limits, and can be undone.
 *
 * <p>Energies are in kW seconds. A <em>way</em> is 1 for a car's charging, and -1 for its
 * discharging.
 */
final class MovableRuns {
  /** Less energy than this is rounding. */
  static final double TINY = 1e-6;

  // The least power of a car that states no minimum, so that no run has a tiny one.
  private static final double LEAST_KW = 0.1;

  /** The cars' total load. No period reaches over the end of a step. */
  final LoadSum load;

  /** The cars that have been changed. */
  final BitSet moved = new BitSet();

  private final Cars cars;
  private final List<List<PowerSpan>> runs;
  private final Function<Boolean, FreeRoom> roomOfThePlan;
  // By whether it is for giving back. Most rounds move nothing, and need neither.
  private final Map<Boolean, FreeRoom> rooms = new HashMap<>();
  private final boolean anyDischarges;
  // The changes to the car that is being moved, since it was last kept or undone.
  private final List<PowerSpan> changes = new ArrayList<>();
  private List<PowerSpan> runsBefore = List.of();

  MovableRuns(
      StepGoal goal,
      Cars cars,
      List<List<PowerSpan>> planned,
      boolean hardLimit,
      LongStream periods) {
    this.cars = cars;
    runs = new ArrayList<>(planned);
    load = new LoadSum(periods);
    planned.forEach(load::add);
    anyDischarges = cars.bands != null && planned.stream().anyMatch(FleetLimits::discharges);
    roomOfThePlan =
        export -> new FreeRoom(goal, cars, PowerSpan.runsOf(planned::get), hardLimit, export);
  }

  List<PowerSpan> of(int car) {
    return runs.get(car);
  }

  private FreeRoom room(boolean export) {
    return rooms.computeIfAbsent(export, roomOfThePlan);
  }

  private long fromSecond(int car) {
    return cars.fromSecond(car, cars.first[car]);
  }

  private long toSecond(int car) {
    return cars.toSecond(car, cars.last[car]);
  }

  private double mostKw(int car, int way) {
    return way > 0 ? cars.maxPowerKw(car) : cars.maxDischargeKw(car);
  }

  /**
   * Whether a car runs one way between two seconds, and could run more at some time between them.
   */
  boolean canMove(int car, int way, long start, long end) {
    long from = Math.max(start, fromSecond(car));
    long to = Math.min(end, toSecond(car));
    double kwSeconds = 0;
    for (PowerSpan run : runs.get(car)) {
      kwSeconds +=
          Math.max(0, way * run.kw())
              * Math.max(0, Math.min(to, run.end()) - Math.max(from, run.start()));
    }
    return kwSeconds > TINY && kwSeconds < mostKw(car, way) * (to - from - 1);
  }

  /** How a change may lie within its period. */
  enum Shape {
    /** The same power is added or taken throughout, as far as the car's least power allows. */
    EVEN,
    /** Evenly if that can be, and else for a part of the time. */
    EVEN_OR_SHORT,
    /** All the power that there is, for a part of the time. */
    SHORT
  }

  /**
   * Makes a car run more in a period, by up to some energy, or less if {@code grows} is false.
   * Returns by how much it did.
   */
  double change(int car, int way, boolean grows, int period, double wanted, Shape shape) {
    long from = Math.max(load.startOf(period), fromSecond(car));
    long to = Math.min(load.startOf(period + 1), toSecond(car));
    if (from >= to || (!grows && !runsBetween(car, way, from, to))) {
      return 0;
    }
    int step = cars.horizon.stepAtSecond(from);
    FreeRoom room = grows == way > 0 ? room(false) : anyDischarges ? room(true) : null;
    double most = room == null ? wanted : Math.min(wanted, 3600 * room.kwhFor(car, step));
    // No car turns round within a step.
    if (most < TINY
        || (anyDischarges
            && runsBetween(car, -way, cars.openSecondOf(step), cars.openSecondOf(step + 1)))) {
      return 0;
    }
    double done = 0;
    for (PowerSpan piece : PowerSpan.withPauses(runs.get(car), from, to)) {
      double byKw =
          grows
              ? Math.min(
                      mostKw(car, way),
                      way > 0 ? curveKw(car, piece, most - done) : Double.POSITIVE_INFINITY)
                  - way * piece.kw()
              : way * piece.kw();
      if (most - done >= TINY && byKw > PowerSpan.ROUNDING_KW) {
        byKw = room == null ? byKw : Math.min(byKw, room.kwFor(car, piece));
        done +=
            byKw > PowerSpan.ROUNDING_KW
                ? changePiece(car, way, grows, piece, byKw, most - done, shape)
                : 0;
      }
    }
    return done;
  }

  private boolean runsBetween(int car, int way, long from, long to) {
    List<PowerSpan> own = runs.get(car);
    for (int index = PowerSpan.indexAt(own, from);
        index < own.size() && own.get(index).start() < to;
        index++) {
      if (way * own.get(index).kw() > 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * The power that a car's curve allows throughout a piece, if the car takes some energy more in
   * it.
   */
  private double curveKw(int car, PowerSpan piece, double more) {
    Taper taper = cars.taper(car);
    if (taper == null) {
      return Double.POSITIVE_INFINITY;
    }
    double heldKwh =
        carriedKwh(car)
            + CarUsage.keptKwh(
                PowerSpan.between(runs.get(car), Long.MIN_VALUE, piece.start()),
                cars.efficiency(car));
    return taper.leastKw(
        heldKwh,
        heldKwh
            + Math.min(piece.kwSeconds() + more, cars.maxPowerKw(car) * piece.seconds()) / 3600);
  }

  private double carriedKwh(int car) {
    return cars.carriedKwh(car, stay -> CarUsage.keptKwh(runs.get(stay), cars.efficiency(stay)));
  }

  private boolean keepsCurve(int car) {
    Taper taper = cars.taper(car);
    if (taper == null) {
      return true;
    }
    double heldKwh = carriedKwh(car);
    for (PowerSpan run : runs.get(car)) {
      if (!taper.allows(
          heldKwh, run.kwSeconds() / 3600, run.seconds() / 3600.0, Shortfall.NOISE_KWH)) {
        return false;
      }
      heldKwh += CarUsage.keptKwh(List.of(run), cars.efficiency(car));
    }
    return true;
  }

  /**
   * Changes a time of constant power by at most {@code byKw}, and by at most {@code wanted} in all.
   */
  private double changePiece(
      int car, int way, boolean grows, PowerSpan piece, double byKw, double wanted, Shape shape) {
    double kw = way * piece.kw();
    double leastKw =
        Math.max(
                way > 0 ? cars.minPowerKw(car) : cars.minDischargeKw(car),
                Math.min(LEAST_KW, mostKw(car, way)))
            - 1e-9;
    DoublePredicate isAllowed =
        by -> grows ? kw + by >= leastKw : kw - by < 1e-9 || kw - by >= leastKw;
    double evenKw = Math.min(byKw, wanted / piece.seconds());
    long seconds = piece.seconds();
    double changeKw;
    if (shape != Shape.SHORT && isAllowed.test(evenKw)) {
      changeKw = evenKw;
    } else if (shape == Shape.EVEN) {
      changeKw = grows ? 0 : kw - leastKw - 1e-9;
    } else {
      double fullKw = isAllowed.test(byKw) ? byKw : grows ? 0 : kw - leastKw - 1e-9;
      if (fullKw <= PowerSpan.ROUNDING_KW) {
        return 0;
      }
      // A run lasts whole seconds. A slightly lower power then gives the exact energy.
      seconds = Math.min(seconds, (long) Math.ceil(wanted / fullKw - 1e-9));
      changeKw = Math.min(fullKw, wanted / seconds);
      if (!isAllowed.test(changeKw)) {
        seconds--;
        changeKw = fullKw;
      }
    }
    if (seconds <= 0 || changeKw <= 0) {
      return 0;
    }
    // A part of the time lies where it adds no pause to the car's runs.
    boolean leadsIntoARun =
        PowerSpan.kwAt(runs.get(car), piece.end()) != 0
            && PowerSpan.kwAt(runs.get(car), piece.start() - 1) == 0;
    long start = leadsIntoARun == grows ? piece.end() - seconds : piece.start();
    double newKw = grows ? kw + changeKw : kw - changeKw;
    if (changes.isEmpty()) {
      runsBefore = runs.get(car);
    }
    runs.set(
        car,
        PowerSpan.replaced(
            runs.get(car), new PowerSpan(start, start + seconds, newKw < 1e-9 ? 0 : way * newKw)));
    PowerSpan more = new PowerSpan(start, start + seconds, way * (newKw - kw));
    changes.add(more);
    count(car, more);
    return changeKw * seconds;
  }

  private void count(int car, PowerSpan more) {
    load.add(more, 1);
    room(false).take(car, more);
    if (anyDischarges) {
      room(true).take(car, more);
    }
  }

  /**
   * Whether the changes so far keep a car's battery within its bounds and under its curve, and give
   * its charger no more periods than it takes.
   */
  boolean fit(int car, int mostPeriods) {
    int periods = periodsOf(car, runs.get(car));
    if (periods > mostPeriods && periods > periodsOf(car, runsBefore)) {
      return false;
    }
    BatteryBounds bounds = cars.bands;
    double levelKwh = cars.efficiency(car) * carriedKwh(car);
    for (int run = 0;
        bounds != null && cars.maxDischargeKw(car) > 0 && run < runs.get(car).size();
        run++) {
      levelKwh += bounds.rise(car, runs.get(car).get(run).kwSeconds() / 3600);
      if (levelKwh < bounds.floorKwh[car] - Shortfall.NOISE_KWH
          || levelKwh > bounds.ceilingKwh[car] + Shortfall.NOISE_KWH) {
        return false;
      }
    }
    return keepsCurve(car);
  }

  /** A profile may have one more period, which holds its car at 0 after the departure. */
  private int periodsOf(int car, List<PowerSpan> own) {
    return PowerSpan.withPauses(own, fromSecond(car), toSecond(car) + 1).size();
  }

  void keep(int car) {
    changes.clear();
    moved.set(car);
  }

  void undo(int car) {
    if (!changes.isEmpty()) {
      changes.forEach(more -> count(car, new PowerSpan(more.start(), more.end(), -more.kw())));
      changes.clear();
      runs.set(car, runsBefore);
    }
  }
}
