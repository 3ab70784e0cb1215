package org.flexhedra.domain.internal.model.cost;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the fleet's charging costs in one time step, as a function of the kWh that it takes. The
 * simplest is one price for every kWh, but the price may also jump at some energy, as where solar
 * surplus is used up, or rise steadily with the load.
 *
 * <p>The function is piecewise linear, plus an optional square. The jumps, or <em>kinks</em>,
 * divide the energy into <em>segments</em>, which are numbered from 0 upwards.
 *
 * @param centreKwh the energy that costs nothing, and from which the square is measured
 * @param price the price of a kWh above the last kink, without the square
 * @param square the factor of the squared distance from the centre; at least 0
 * @param kinks in rising order of their energy
 */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes it, and hot loops read it.
public record StepCost(double centreKwh, double price, double square, Kink[] kinks) {
  private static final Kink[] NO_KINKS = {};

  public static final StepCost FREE = linear(0);

  /**
   * An energy at which the price of a kWh changes.
   *
   * @param rise how much more a kWh costs above the kink than below. If it is negative, the cost is
   *     not convex
   */
  public record Kink(double kwh, double rise) {}

  public static StepCost linear(double price) {
    return new StepCost(0, price, 0, NO_KINKS);
  }

  /** A multiple of the squared distance from an energy. */
  public static StepCost squaredDistanceTo(double kwh, double factor) {
    return new StepCost(kwh, 0, factor, NO_KINKS);
  }

  /** The distance from an energy, on either side. */
  public static StepCost distanceTo(double kwh) {
    return new StepCost(kwh, 1, 0, NO_KINKS).cheaperBelow(kwh, 2);
  }

  /** This cost with one more kink, below which each kWh costs less by {@code perKwh}. */
  public StepCost cheaperBelow(double kwh, double perKwh) {
    if (perKwh == 0) {
      return this;
    }
    List<Kink> all = new ArrayList<>(Arrays.asList(kinks));
    int place = segmentBefore(kwh);
    double rise = perKwh + (place < segmentAfter(kwh) ? all.remove(place).rise : 0);
    if (rise != 0) {
      all.add(place, new Kink(kwh, rise));
    }
    return new StepCost(centreKwh, price, square, all.toArray(NO_KINKS));
  }

  /** This cost with a higher price for every kWh, and a steeper square. */
  public StepCost plus(double morePrice, double moreSquare) {
    return new StepCost(centreKwh, price + morePrice, square + moreSquare, kinks);
  }

  /**
   * The cost that the methods plan with: this one without the kinks at which the price falls. Where
   * export pays more than import costs, export is so taken to pay the import price.
   */
  public StepCost convexPart() {
    return convexPartAbove(Double.NEGATIVE_INFINITY);
  }

  /** The convex part for a fleet that takes at least some energy, and so passes no lower kink. */
  StepCost convexPartAbove(double leastKwh) {
    StepCost convex = this;
    for (Kink kink : kinks) {
      if (kink.rise < 0 || kink.kwh <= leastKwh) {
        convex = convex.cheaperBelow(kink.kwh, -kink.rise);
      }
    }
    return convex;
  }

  /** The cost if the lowest segment went on for ever. */
  StepCost lowestSegment() {
    return new StepCost(centreKwh, marginal(0, centreKwh), square, NO_KINKS);
  }

  public double of(double kwh) {
    return difference(kwh, centreKwh, 0);
  }

  /** By how much the true cost of an energy exceeds its {@link #convexPart}. */
  double beyondConvexPart(double kwh) {
    double cost = 0;
    for (Kink kink : kinks) {
      cost -= Math.min(0, kink.rise) * kwhBelow(kink, kwh, centreKwh);
    }
    return cost;
  }

  /**
   * How much more one energy costs than another, if each kWh is paid for at some price. As a single
   * product, it keeps its digits when the two energies are close.
   */
  public double difference(double kwh, double otherKwh, double paid) {
    double cost =
        (kwh - otherKwh) * (price - paid + square * (kwh - centreKwh + (otherKwh - centreKwh)));
    for (Kink kink : kinks) {
      cost -= kink.rise * kwhBelow(kink, kwh, otherKwh);
    }
    return cost;
  }

  private static double kwhBelow(Kink kink, double toKwh, double fromKwh) {
    return Math.min(toKwh, kink.kwh) - Math.min(fromKwh, kink.kwh);
  }

  /** The segment of the next kWh after an energy. */
  public int segmentAfter(double kwh) {
    int segment = 0;
    while (segment < kinks.length && kinks[segment].kwh <= kwh) {
      segment++;
    }
    return segment;
  }

  /** The segment of the last kWh up to an energy. */
  public int segmentBefore(double kwh) {
    return segmentAfter(Math.nextDown(kwh));
  }

  /** Where a segment starts, or {@code leastKwh} if that is higher. */
  public double startOf(int segment, double leastKwh) {
    return segment == 0 ? leastKwh : Math.max(leastKwh, kinks[segment - 1].kwh);
  }

  /** Where a segment ends, or {@code mostKwh} if that is lower. */
  public double endOf(int segment, double mostKwh) {
    return segment == kinks.length ? mostKwh : Math.min(mostKwh, kinks[segment].kwh);
  }

  /** The last segment that a range of energies reaches into. An empty range has its first. */
  public int lastSegment(double leastKwh, double mostKwh) {
    return Math.max(segmentAfter(leastKwh), segmentBefore(mostKwh));
  }

  /** The cost of one more kWh after an energy. */
  public double marginal(double kwh) {
    return marginal(segmentAfter(kwh), kwh);
  }

  /** The same at the price of a given segment, which tells the two sides of a kink apart. */
  public double marginal(int segment, double kwh) {
    double marginal = price + 2 * square * (kwh - centreKwh);
    for (int above = kinks.length - 1; above >= segment; above--) {
      marginal -= kinks[above].rise;
    }
    return marginal;
  }

  /** The least that any kWh from an energy on costs. If the cost is convex, that is the first. */
  public double leastMarginalFrom(double kwh) {
    double least = Double.POSITIVE_INFINITY;
    for (int segment = segmentAfter(kwh); segment <= kinks.length; segment++) {
      least = Math.min(least, marginal(segment, startOf(segment, kwh)));
    }
    return least;
  }

  /** The most by which the cost can change if an energy is wrong by up to {@code errorKwh}. */
  double mostChange(double kwh, double errorKwh) {
    double steepest = 0;
    for (int segment = 0; segment <= kinks.length; segment++) {
      steepest = Math.max(steepest, Math.abs(marginal(segment, kwh)));
    }
    return errorKwh * (steepest + square * errorKwh);
  }

  /**
   * The energy in a finite range that costs least, if each kWh is paid for at some price. Every
   * Lagrangian bound rests on this. It tries each segment, so the cost need not be convex.
   */
  public double cheapestKwh(double paid, double leastKwh, double mostKwh) {
    double best = leastKwh;
    int last = lastSegment(leastKwh, mostKwh);
    for (int segment = segmentAfter(leastKwh); segment <= last; segment++) {
      double start = startOf(segment, leastKwh);
      double end = endOf(segment, mostKwh);
      double slope = marginal(segment, centreKwh) - paid;
      double kwh =
          square > 0
              ? Math.max(start, Math.min(end, centreKwh - slope / (2 * square)))
              : slope < 0 ? end : start;
      best = difference(kwh, best, paid) <= 0 ? kwh : best;
    }
    return best;
  }
}
