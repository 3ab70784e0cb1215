package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.PriorityRanks;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.Taper;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.StateOfCharge;

/**
 * Gives cars and batteries the energy that they still lack after their charging schedules were
 * fitted under power limits that hold at every second. {@link TwoWayFuseSearch} and {@link
 * PayloadFit} use it for fleets that may also discharge ("two-way").
 *
 * <p>A device first takes whatever power is still free. If that is not enough, another device, the
 * <em>helper</em>, discharges at the same time, and recharges at another time. Every limit holds
 * throughout. A <em>level</em> is the stored kWh, counted from the charge on arrival.
 */
final class TwoWayTopUp {
  private static final double NOISE_KWH = Shortfall.NOISE_KWH / 10;
  private static final int MOST_ATTEMPTS = 2000;
  // The shares of a car's missing energy to try in turn, as a helper may manage only a part.
  private static final double[] SHARES = {1, 1, 0.25, 0.05};

  private final LayoutEditor editor;
  private final Cars cars;
  private final BatteryBounds bands;
  private final double[] wantedKwh;
  private final int[] cheapestFirst;
  private int attempts;

  /**
   * @param wantedKwh the level at which each device should end
   * @param prices for each step
   */
  TwoWayTopUp(
      Layout layout,
      HardLimits importLimits,
      HardLimits exportLimits,
      double[] wantedKwh,
      double[] prices) {
    editor = new LayoutEditor(layout, importLimits, exportLimits);
    cars = layout.cars;
    bands = editor.bands;
    this.wantedKwh = wantedKwh;
    cheapestFirst = Orders.ascending(prices);
  }

  /** Changes the layout in place, except for the devices whose runs are {@code fixed}. */
  void run(BitSet fixed, Deadline deadline) {
    int[] neediestFirst =
        Arrays.stream(
                Orders.ascending(
                    IntStream.range(0, cars.size)
                        .mapToDouble(car -> -missingKwh(car) / (1 + Math.abs(wantedKwh[car])))
                        .toArray()))
            .filter(car -> !fixed.get(car) && missingKwh(car) > NOISE_KWH)
            .toArray();
    int[] inTurn = new PriorityRanks(cars).highestFirst(neediestFirst);
    for (int car : inTurn) {
      if (!deadline.passed()) {
        fill(car, wantedKwh[car], Long.MAX_VALUE);
      }
    }
    int[] helpers =
        IntStream.range(0, cars.size)
            .filter(car -> bands.outKw[car] > 0 && !fixed.get(car))
            .toArray();
    for (int car : inTurn) {
      for (int next = 0;
          next < helpers.length
              && attempts < MOST_ATTEMPTS
              && missingKwh(car) > NOISE_KWH
              && !deadline.passed();
          next++) {
        if (helpers[next] != car) {
          borrow(car, helpers[next]);
        }
      }
    }
  }

  private double missingKwh(int car) {
    return wantedKwh[car] - levelAt(car, Long.MAX_VALUE);
  }

  private double levelAt(int car, long second) {
    return StateOfCharge.arrivalKwh(bands, cars, car, editor.layout.unjoined())
        + PowerSpan.between(editor.layout.of(car), Long.MIN_VALUE, second).stream()
            .mapToDouble(run -> bands.rise(car, run.kwSeconds() / 3600))
            .sum();
  }

  private IntStream stepsOf(int car) {
    return Arrays.stream(cheapestFirst)
        .filter(step -> step >= cars.first[car] && step <= cars.last[car])
        .filter(step -> cars.hoursIn(car, step) > 0);
  }

  /** Uses free power to bring a device up to a level by some second. */
  private void fill(int car, double levelKwh, long until) {
    // A second pass makes up for what whole seconds left over.
    for (int pass = 0; pass < 2; pass++) {
      for (int step : stepsOf(car).toArray()) {
        for (PowerSpan own : PowerSpan.between(editor.inStep(car, step), Long.MIN_VALUE, until)) {
          for (PowerSpan free :
              editor.freeKw(car, editor.limitsOf(car), 1, own.start(), own.end())) {
            if (free.kw() > PowerSpan.ROUNDING_KW) {
              double gainKwh = levelKwh - levelAt(car, until);
              if (gainKwh <= NOISE_KWH) {
                return;
              }
              raise(car, own.kw(), free, gainKwh);
            }
          }
        }
      }
    }
  }

  /**
   * Raises a device's power, within a span of free power, until its level gains about {@code
   * gainKwh}.
   */
  private void raise(int car, double ownKw, PowerSpan free, double gainKwh) {
    double roomKwh = roomAbove(car, free.start());
    double efficiency = bands.efficiency[car];
    double kwSecondsPerKwh = 3600 * (ownKw < 0 ? efficiency : 1 / efficiency);
    double wanted = Math.min(gainKwh, roomKwh) * kwSecondsPerKwh;
    double allowed = roomKwh * kwSecondsPerKwh;
    double topKw = Math.min(mostKw(car, free), ownKw + free.kw());
    if (Math.min(gainKwh, roomKwh) <= NOISE_KWH || topKw <= ownKw + CarInStep.NOISE_KW) {
      return;
    }
    double evenKw = Math.min(topKw, ownKw + wanted / free.seconds());
    if (ownKw > 0 || (ownKw < 0 && evenKw <= -cars.minDischargeKw(car))) {
      editor.set(car, new PowerSpan(free.start(), free.end(), evenKw));
    } else if (ownKw < 0 && topKw < 0) {
      editor.set(
          car, new PowerSpan(free.start(), free.end(), Math.max(ownKw, -cars.minDischargeKw(car))));
    } else if (ownKw < 0) {
      place(car, free, wholeSeconds(wanted, allowed, -ownKw), 0);
    } else if (topKw >= cars.minPowerKw(car) - CarInStep.NOISE_KW && !dischargesIn(car, free)) {
      // Charge as slowly as the car's minimum power allows, so that the run is not brief.
      double minKw = cars.minPowerKw(car);
      long seconds = (long) Math.min((double) free.seconds(), wanted / minKw);
      if (seconds < free.seconds() && wanted > topKw * seconds) {
        place(car, free, wholeSeconds(wanted, allowed, minKw), minKw);
      } else {
        place(car, free, seconds, Math.min(topKw, wanted / seconds));
      }
    }
  }

  /** The most power that a car can take throughout a span. */
  private double mostKw(int car, PowerSpan time) {
    Taper taper = cars.taper(car);
    double hours = time.seconds() / 3600.0;
    return taper == null
        ? cars.maxPowerKw(car)
        : taper.mostKwh(levelAt(car, time.start()) / cars.efficiency(car), hours) / hours;
  }

  /** The seconds at a power that give the wanted kW seconds, and no more than are allowed. */
  private static long wholeSeconds(double wanted, double allowed, double kw) {
    return (long) Math.min(Math.ceil(wanted / kw), allowed / kw);
  }

  /**
   * Sets a power for some seconds of a span, at the end of the span where the device's power
   * changes anyway.
   */
  private void place(int car, PowerSpan time, long seconds, double kw) {
    long length = Math.min(seconds, time.seconds());
    boolean runsBefore = PowerSpan.kwAt(editor.layout.of(car), time.start() - 1) != 0;
    long start = runsBefore == (kw > 0) ? time.start() : time.end() - length;
    if (length > 0) {
      editor.set(car, new PowerSpan(start, start + length, kw));
    }
  }

  private boolean dischargesIn(int car, PowerSpan time) {
    return editor.inStep(car, cars.horizon.stepAtSecond(time.start())).stream()
        .anyMatch(run -> run.kw() < 0);
  }

  /** By how much a device's level could be higher from some second on. */
  private double roomAbove(int car, long second) {
    double level = levelAt(car, second);
    double highest = level;
    double ceilingKwh = bands.ceilingKwh[car];
    for (PowerSpan run : PowerSpan.between(editor.layout.of(car), second, Long.MAX_VALUE)) {
      level += bands.rise(car, run.kwSeconds() / 3600);
      highest = Math.max(highest, level);
    }
    if (bands.outKw[car] > 0) {
      ceilingKwh = Math.min(ceilingKwh, bands.bandCeilingKwh[car]);
    }
    return Math.min(ceilingKwh - highest, bands.endMostKwh[car] - level);
  }

  private void borrow(int car, int helper) {
    for (int step : stepsOf(car).toArray()) {
      if (step >= cars.first[helper]
          && step <= cars.last[helper]
          && cars.hoursIn(helper, step) > 0) {
        for (double share : SHARES) {
          if (missingKwh(car) > NOISE_KWH && attempts++ < MOST_ATTEMPTS) {
            editor.attempt(() -> tryBorrowing(car, helper, step, share * missingKwh(car)));
          }
        }
      }
    }
  }

  private boolean tryBorrowing(int car, int helper, int step, double gainKwh) {
    double goalKwh = missingKwh(car) - gainKwh;
    double helperEndKwh = Math.min(wantedKwh[helper], levelAt(helper, Long.MAX_VALUE));
    // A device runs only one way in a step.
    editor.inStep(helper, step).stream()
        .filter(run -> run.kw() > 0)
        .forEach(run -> editor.set(helper, new PowerSpan(run.start(), run.end(), 0)));
    IntPredicate isShared =
        limit -> editor.drawing.factor(car, limit) > 0 && editor.drawing.factor(helper, limit) > 0;
    int[] shared = Arrays.stream(editor.limitsOf(car)).filter(isShared).toArray();
    int[] carsOwn = Arrays.stream(editor.limitsOf(car)).filter(isShared.negate()).toArray();
    int[] helpersOwn = Arrays.stream(editor.limitsOf(helper)).filter(isShared.negate()).toArray();
    // What the car can take for each kW of the helper's. It is less than 1 where the helper spreads
    // over more lines.
    double passed =
        Arrays.stream(shared)
            .mapToDouble(
                limit -> editor.drawing.factor(helper, limit) / editor.drawing.factor(car, limit))
            .min()
            .orElseThrow();
    for (PowerSpan given : editor.inStep(helper, step)) {
      double spareKw =
          Math.min(bands.outKw[helper] + given.kw(), leastFreeKw(helper, helpersOwn, -1, given));
      for (PowerSpan own :
          PowerSpan.between(editor.inStep(car, step), given.start(), given.end())) {
        for (PowerSpan free : editor.freeKw(car, shared, 1, own.start(), own.end())) {
          double kw = Math.min(free.kw() + passed * spareKw, leastFreeKw(car, carsOwn, 1, free));
          raise(
              car,
              own.kw(),
              new PowerSpan(free.start(), free.end(), kw),
              missingKwh(car) - goalKwh);
        }
      }
      for (PowerSpan free : editor.freeKw(helper, shared, 1, given.start(), given.end())) {
        if (free.kw() < -LayoutEditor.NOISE_KW) {
          double kw = Math.min(given.kw() + free.kw(), -cars.minDischargeKw(helper));
          editor.set(
              helper, new PowerSpan(free.start(), free.end(), Math.max(-bands.outKw[helper], kw)));
        }
      }
    }
    long start = cars.openSecondOf(step);
    long end = cars.openSecondOf(step + 1);
    return missingKwh(car) < goalKwh + gainKwh - NOISE_KWH
        && editor.holds(car, start, end)
        && editor.holds(helper, start, end)
        && refills(helper, helperEndKwh);
  }

  private double leastFreeKw(int car, int[] limits, int sign, PowerSpan time) {
    return editor.freeKw(car, limits, sign, time.start(), time.end()).stream()
        .mapToDouble(PowerSpan::kw)
        .min()
        .orElseThrow();
  }

  /**
   * Recharges a helper from free power. Returns whether the helper then stays above its floor, and
   * ends at {@code endKwh} or more.
   */
  private boolean refills(int car, double endKwh) {
    for (PowerSpan run : List.copyOf(editor.layout.of(car))) {
      if (run.kw() < 0
          && !reaches(car, Math.max(bands.floorKwh[car], bands.bandFloorKwh[car]), run.end())) {
        return false;
      }
    }
    return reaches(car, endKwh, Long.MAX_VALUE);
  }

  private boolean reaches(int car, double levelKwh, long second) {
    if (levelAt(car, second) < levelKwh - NOISE_KWH) {
      fill(car, levelKwh, second);
    }
    return levelAt(car, second) >= levelKwh - NOISE_KWH;
  }
}
