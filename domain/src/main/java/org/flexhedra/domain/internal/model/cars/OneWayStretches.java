package org.flexhedra.domain.internal.model.cars;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the schedule of a car that both charges and discharges into pieces that do only one of the
 * two, so that code written for charging alone can rearrange each piece. "Charge, discharge, charge
 * again" gives three pieces.
 *
 * <p>A piece is called a <em>stretch</em>, and is treated as a car of its own. Within a stretch the
 * stored energy only rises or only falls, so no rearranging can take the battery beyond its bounds.
 */
public final class OneWayStretches {
  /**
   * The stretches of one direction, each as a car. Their energies are never negative, even for
   * discharging.
   */
  public final StepEnergies energies;

  /** The car that each stretch belongs to. */
  public final int[] owner;

  private final int sign;

  /** Receives a stretch, from its first slot to its last, inclusive. */
  @FunctionalInterface
  public interface Sink {
    void stretch(int from, int to, boolean discharges);
  }

  /** Collects either the discharging or the charging stretches of some cars. */
  public OneWayStretches(StepEnergies whole, int[] cars, boolean discharging) {
    this(whole, cars, discharging, null);
  }

  /**
   * The same, cut where a hedge's price on charging changes. So no rearranging changes what the
   * hedge costs.
   */
  public static OneWayStretches atEqualRisk(StepEnergies whole, int[] cars, boolean discharging) {
    return new OneWayStretches(
        whole, cars, discharging, discharging ? null : whole.cars.rules.hedge());
  }

  private OneWayStretches(
      StepEnergies whole, int[] cars, boolean discharging, @Nullable Hedge hedge) {
    sign = discharging ? -1 : 1;
    IntStream.Builder found = IntStream.builder();
    DoubleStream.Builder mostKw = DoubleStream.builder();
    for (int car : cars) {
      Sink collect =
          (from, to, discharges) -> {
            if (discharges || whole.cars.taper(car) == null) {
              found.add(car).add(from).add(to);
              mostKw.add(discharges ? whole.cars.maxDischargeKw(car) : whole.cars.maxPowerKw(car));
            } else {
              cutByCurve(whole, car, from, to, found, mostKw);
            }
          };
      forEach(
          whole,
          car,
          (from, to, discharges) -> {
            if (discharges == discharging && hedge != null) {
              cutByRisk(whole, car, from, to, hedge, collect);
            } else if (discharges == discharging) {
              collect.stretch(from, to, discharges);
            }
          });
    }
    int[] triples = found.build().toArray();
    IntFunction<int[]> column =
        place ->
            IntStream.range(0, triples.length / 3).map(part -> triples[3 * part + place]).toArray();
    owner = column.apply(0);
    int[] from = column.apply(1);
    int[] to = column.apply(2);
    double[] kwh = new double[owner.length];
    Arrays.setAll(
        kwh,
        part ->
            sign
                * Vectors.sum(
                    whole.page(owner[part]),
                    whole.base(owner[part]) + from[part],
                    whole.base(owner[part]) + to[part] + 1));
    energies =
        new StepEnergies(
            whole.cars.parts(owner, from, to, kwh, mostKw.build().toArray(), discharging));
    for (int part = 0; part < owner.length; part++) {
      for (int slot = from[part]; slot <= to[part]; slot++) {
        energies.set(part, slot, sign * whole.kwh(owner[part], slot));
      }
    }
  }

  /**
   * Gives the pieces of a stretch of charging in which the car's chance to have gone is the same,
   * and in which it charges.
   */
  private static void cutByRisk(
      StepEnergies whole, int car, int from, int to, Hedge hedge, Sink sink) {
    Hedge.Chances chances = hedge.of(whole.cars, car);
    for (int start = from, end; start <= to; start = end) {
      double chance = chances.goneBy(start);
      double kwh = 0;
      for (end = start; end <= to && chances.goneBy(end) == chance; end++) {
        kwh += whole.kwh(car, end);
      }
      if (kwh > 0) {
        sink.stretch(start, end - 1, false);
      }
    }
  }

  /**
   * Cuts a stretch of charging further, into pieces that each have one most power. The car's curve
   * allows that power in every state that the piece passes. The part at full power stays apart, and
   * each other piece is as long as its planned powers let it be.
   */
  private static void cutByCurve(
      StepEnergies whole,
      int car,
      int from,
      int to,
      IntStream.Builder found,
      DoubleStream.Builder mostKw) {
    Cars cars = whole.cars;
    Taper taper = Objects.requireNonNull(cars.taper(car));
    double heldKwh = whole.heldKwhBefore(car, from);
    int start = from;
    double allowedKw = cars.maxPowerKw(car);
    double plannedKw = 0;
    for (int slot = from; slot <= to; slot++) {
      double kwh = whole.kwh(car, slot);
      double ownKw = kwh > 0 ? kwh / cars.hoursIn(car, slot) : 0;
      double ownAllowedKw = Math.max(ownKw, taper.leastKw(heldKwh, heldKwh + kwh));
      boolean leavesFullPower =
          (allowedKw >= cars.maxPowerKw(car)) != (ownAllowedKw >= cars.maxPowerKw(car));
      if (slot > start
          && (leavesFullPower || Math.max(plannedKw, ownKw) > Math.min(allowedKw, ownAllowedKw))) {
        found.add(car).add(start).add(slot - 1);
        mostKw.add(allowedKw);
        start = slot;
      }
      allowedKw = slot == start ? ownAllowedKw : Math.min(allowedKw, ownAllowedKw);
      plannedKw = slot == start ? ownKw : Math.max(plannedKw, ownKw);
      heldKwh += kwh;
    }
    found.add(car).add(start).add(to);
    mostKw.add(allowedKw);
  }

  /**
   * Passes a car's stretches to the sink in order of time. They meet at a step's end where
   * possible, and cover the whole stay unless the car is always idle.
   */
  public static void forEach(StepEnergies whole, int car, Sink sink) {
    Cars cars = whole.cars;
    int from = cars.first[car];
    int lastUsed = -1;
    for (int slot = from; slot <= cars.last[car]; slot++) {
      if (whole.kwh(car, slot) != 0) {
        if (lastUsed >= 0 && (whole.kwh(car, slot) < 0) != (whole.kwh(car, lastUsed) < 0)) {
          int next = (lastUsed + slot + 1) / 2;
          while (next < slot && cars.stepOf(next) == cars.stepOf(next - 1)) {
            next++;
          }
          while (next > lastUsed + 1 && cars.stepOf(next) == cars.stepOf(next - 1)) {
            next--;
          }
          sink.stretch(from, next - 1, whole.kwh(car, lastUsed) < 0);
          from = next;
        }
        lastUsed = slot;
      }
    }
    if (lastUsed >= 0) {
      sink.stretch(from, cars.last[car], whole.kwh(car, lastUsed) < 0);
    }
  }

  /** Writes the stretches' energies back into their owners' schedules. */
  public void copyTo(StepEnergies whole) {
    Cars parts = energies.cars;
    for (int part = 0; part < owner.length; part++) {
      for (int slot = parts.first[part]; slot <= parts.last[part]; slot++) {
        double kwh = energies.kwh(part, slot);
        // A scheduler's rounding error must not count as a change of direction.
        whole.set(owner[part], slot, kwh > 1e-10 ? sign * kwh : 0);
      }
    }
  }
}
