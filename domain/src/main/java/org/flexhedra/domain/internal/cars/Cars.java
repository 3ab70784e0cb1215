package org.flexhedra.domain.internal.cars;

import java.util.BitSet;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.Memory;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.time.Horizon;

/**
 * The sessions of a fleet that touch a horizon. Each array has an entry for each car, with the
 * meaning that {@link Placement} gives it, and is never written to after construction.
 */
public final class Cars {
  private static final int BYTES_PER_CAR = 150;

  public final Fleet fleet;
  public final Horizon horizon;
  public final boolean wholeSteps;
  public final int size;

  /** Each car's index in the fleet. */
  public final int[] session;

  public final int[] first;
  public final int[] last;
  public final double[] firstKwh;
  public final double[] lastKwh;
  public final double[] innerKwh;
  public final double[] leastKwh;
  public final double[] mostKwh;

  /** The energy of the minima that is left for after the horizon. */
  public final double deferredKwh;

  private final BitSet adjusted;

  public Cars(Fleet fleet, Horizon horizon, boolean wholeSteps) {
    int room = fleet.size();
    adjusted = new BitSet();
    Memory.require((long) room * BYTES_PER_CAR, Numbers.count(room) + " sessions");
    this.fleet = fleet;
    this.horizon = horizon;
    this.wholeSteps = wholeSteps;
    session = new int[room];
    first = new int[room];
    last = new int[room];
    firstKwh = new double[room];
    lastKwh = new double[room];
    innerKwh = new double[room];
    leastKwh = new double[room];
    mostKwh = new double[room];
    Placement placed = new Placement(horizon, wholeSteps);
    int car = 0;
    double deferred = 0;
    for (int index = 0; index < room; index++) {
      if (placed.place(
          fleet.arrivalSecond(index),
          fleet.departureSecond(index),
          fleet.minEnergyKwh(index),
          fleet.energyKwh(index),
          fleet.maxPowerKw(index))) {
        session[car] = index;
        first[car] = placed.first;
        last[car] = placed.last;
        firstKwh[car] = placed.firstKwh;
        lastKwh[car] = placed.lastKwh;
        innerKwh[car] = placed.innerKwh;
        leastKwh[car] = placed.leastKwh;
        mostKwh[car] = placed.mostKwh;
        deferred += placed.deferredKwh;
        if (placed.adjusted) {
          adjusted.set(car);
        }
        car++;
      }
    }
    size = car;
    deferredKwh = deferred;
  }

  /** A copy whose edges and energies can be lowered. */
  private Cars(Cars other) {
    fleet = other.fleet;
    horizon = other.horizon;
    wholeSteps = other.wholeSteps;
    size = other.size;
    session = other.session;
    first = other.first;
    last = other.last;
    innerKwh = other.innerKwh;
    deferredKwh = other.deferredKwh;
    adjusted = other.adjusted;
    firstKwh = other.firstKwh.clone();
    lastKwh = other.lastKwh.clone();
    leastKwh = other.leastKwh.clone();
    mostKwh = other.mostKwh.clone();
  }

  /** These cars, where those that cannot have their minimum take exactly what they are served. */
  public Cars servedOnly(double[] servedKwh) {
    Cars served = new Cars(this);
    for (int car = 0; car < size; car++) {
      if (servedKwh[car] < leastKwh[car]) {
        served.leastKwh[car] = servedKwh[car];
        served.mostKwh[car] = servedKwh[car];
      }
    }
    return served;
  }

  /**
   * These cars, where none draws more than a whole step's room allows in the part of a step that it
   * is there.
   */
  public Cars withEdgesWithin(double[] roomKwh) {
    Cars capped = new Cars(this);
    for (int car = 0; car < size; car++) {
      if (innerKwh[car] > 0) {
        capped.firstKwh[car] *=
            firstKwh[car] < innerKwh[car]
                ? Math.min(1, roomKwh[first[car]] / (innerKwh[car] * horizon.openShare(first[car])))
                : 1;
        capped.lastKwh[car] *=
            lastKwh[car] < innerKwh[car]
                ? Math.min(1, roomKwh[last[car]] / (innerKwh[car] * horizon.openShare(last[car])))
                : 1;
        capped.mostKwh[car] = Math.min(mostKwh[car], capped.capacityKwh(car));
        capped.leastKwh[car] = Math.min(leastKwh[car], capped.mostKwh[car]);
      }
    }
    return capped;
  }

  public double minPowerKw(int car) {
    return fleet.minPowerKw(session[car]);
  }

  public double maxPowerKw(int car) {
    return fleet.maxPowerKw(session[car]);
  }

  /** The most that a car can take in a step of its stay. */
  public double capacityKwh(int car, int step) {
    return step == first[car] ? firstKwh[car] : step == last[car] ? lastKwh[car] : innerKwh[car];
  }

  /** The most that a car could take in its whole stay. */
  public double capacityKwh(int car) {
    int inner = last[car] - first[car] - 1;
    return inner < 0 ? firstKwh[car] : firstKwh[car] + inner * innerKwh[car] + lastKwh[car];
  }

  /** The number of steps that a car's stay touches. */
  public int staySteps(int car) {
    return last[car] - first[car] + 1;
  }

  /** The number of steps in all the stays together. */
  public long staySteps() {
    long total = 0;
    for (int car = 0; car < size; car++) {
      total += staySteps(car);
    }
    return total;
  }

  /** When a car can start to charge in a step of its stay, in seconds since the epoch. */
  public long fromSecond(int car, int step) {
    return Math.max(fleet.arrivalSecond(session[car]), horizon.openSecondOf(step));
  }

  /** When a car must stop charging in a step of its stay, in seconds since the epoch. */
  public long toSecond(int car, int step) {
    return Math.min(fleet.departureSecond(session[car]), horizon.openSecondOf(step + 1));
  }

  public String id(int car) {
    return fleet.id(session[car]);
  }

  /** The cars whose minimum did not fit. */
  public int[] adjusted() {
    return adjusted.stream().toArray();
  }
}
