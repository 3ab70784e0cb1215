package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.PriorityRanks;
import org.flexhedra.domain.internal.model.cars.Taper;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.StateOfCharge;
import org.flexhedra.domain.internal.model.site.DeviceLimits;

/**
 * Cuts back charging and discharging until the schedules keep every power limit at every second,
 * and no battery gets too full or too empty. It is the last resort of {@link TwoWayFuseSearch} and
 * {@link PayloadFit}, since it never adds power and so may leave cars short of energy.
 *
 * <p>It lowers and shortens <em>runs</em>, the periods of constant power. One cut can call for
 * another, but never for a cut at an earlier time, and with no runs left every bound would hold.
 */
final class RunTrimming {
  private static final double NOISE_KW = 1e-6;
  private static final double NOISE_KWH = 5e-7;
  private static final int MOST_ROUNDS = 200;

  private final Layout layout;
  private final Cars cars;
  private final BatteryBounds bands;

  private final PriorityRanks ranks;
  private final BitSet fixed;
  private final IntToDoubleFunction slackKwh;
  private boolean hasCut;

  private RunTrimming(Layout layout, BitSet fixed, IntToDoubleFunction slackKwh) {
    this.fixed = fixed;
    this.slackKwh = slackKwh;
    this.layout = layout;
    cars = layout.cars;
    ranks = new PriorityRanks(cars);
    bands = BatteryBounds.orCharging(cars);
  }

  /**
   * Trims a layout in place, and returns false if the rounds ran out first. With {@code
   * keepsTargets}, a device that would leave too empty discharges less.
   */
  static boolean of(
      Layout layout, HardLimits importLimits, HardLimits exportLimits, boolean keepsTargets) {
    return new RunTrimming(layout, new BitSet(), car -> 0)
        .run(importLimits, exportLimits, keepsTargets);
  }

  /**
   * Trims a layout in place, but not the devices whose runs are {@code fixed}, so a circuit may
   * stay overloaded. A battery's level may pass its bounds by {@code slackKwh}.
   */
  static void around(
      BitSet fixed,
      Layout layout,
      HardLimits importLimits,
      HardLimits exportLimits,
      IntToDoubleFunction slackKwh) {
    new RunTrimming(layout, fixed, slackKwh).run(importLimits, exportLimits, false);
  }

  private boolean run(HardLimits importLimits, HardLimits exportLimits, boolean keepsTargets) {
    DeviceLimits drawing = importLimits.devices(cars);
    DeviceLimits givingBack = exportLimits.devices(cars);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      hasCut = false;
      for (int limit = importLimits.site.count() - 1; limit >= 0; limit--) {
        keepLimit(importLimits, drawing, limit, 1);
        keepLimit(exportLimits, givingBack, limit, -1);
      }
      Arrays.stream(cars.inOrderOfStays())
          .filter(car -> !fixed.get(car))
          .forEach(car -> keepLevelBounds(car, keepsTargets));
      if (!hasCut) {
        return true;
      }
    }
    return false;
  }

  private void keepLimit(HardLimits hardLimits, DeviceLimits devices, int limit, int sign) {
    int[] under = devices.on(limit);
    double noiseKw = NOISE_KW * (1 + under.length) / 2;
    List<int[]> byRank = sign > 0 ? ranks.grouped(under) : List.of(under);
    for (PowerSpan free :
        hardLimits.free(
            limit, devices, sign > 0 ? layout.unjoined() : layout.unjoined().reversed())) {
      double overKw = -free.kw();
      for (int rank = byRank.size() - 1; rank >= 0; rank--) {
        overKw =
            cut(byRank.get(rank), car -> devices.factor(car, limit), free, sign, overKw, noiseKw);
      }
    }
  }

  /** Cuts the runs of some cars during an overload, and returns the kW that are still too much. */
  private double cut(
      int[] equals,
      IntToDoubleFunction factor,
      PowerSpan time,
      int sign,
      double overloadKw,
      double noiseKw) {
    double overKw = overloadKw;
    // First lower the cars that can run slower, and only then pause cars.
    for (int turn = 0; turn < 2 * equals.length && overKw > noiseKw; turn++) {
      int car = equals[turn % equals.length];
      for (PowerSpan run : PowerSpan.between(layout.of(car), time.start(), time.end())) {
        double kw = sign * run.kw();
        double keptKw =
            turn < equals.length
                ? Math.max(leastKw(car, run), kw - overKw / factor.applyAsDouble(car))
                : 0;
        if (keptKw < kw && !fixed.get(car)) {
          change(car, new PowerSpan(run.start(), run.end(), sign * keptKw));
          overKw -= factor.applyAsDouble(car) * (kw - keptKw);
        }
      }
    }
    return overKw;
  }

  private double leastKw(int car, PowerSpan run) {
    return run.kw() < 0 ? cars.minDischargeKw(car) : cars.minPowerKw(car);
  }

  private void keepLevelBounds(int car, boolean keepsTarget) {
    // A device with a single power can only come within one second's energy of a level.
    boolean hasOnePower =
        cars.minPowerKw(car) == cars.maxPowerKw(car)
            || (bands.outKw[car] > 0 && cars.minDischargeKw(car) == bands.outKw[car]);
    double noiseKwh =
        NOISE_KWH
            + slackKwh.applyAsDouble(car)
            + (hasOnePower ? Math.max(cars.minPowerKw(car), cars.minDischargeKw(car)) / 3600 : 0);
    double level = StateOfCharge.arrivalKwh(bands, cars, car, layout.unjoined());
    keepUnderCurve(car, level);
    for (PowerSpan run : List.copyOf(layout.of(car))) {
      level += bands.rise(car, run.kwSeconds() / 3600);
      double beyondKwh = run.kw() > 0 ? level - bands.ceilingKwh[car] : bands.floorKwh[car] - level;
      level += beyondKwh > noiseKwh ? shorten(car, run, beyondKwh) : 0;
    }
    for (int sign : keepsTarget ? new int[] {1, -1} : new int[] {1}) {
      List<PowerSpan> runs = List.copyOf(layout.of(car));
      for (int index = runs.size() - 1; index >= 0; index--) {
        double beyondKwh =
            sign > 0 ? level - bands.endMostKwh[car] : bands.endLeastKwh[car] - level;
        level +=
            beyondKwh > noiseKwh && sign * runs.get(index).kw() > 0
                ? shorten(car, runs.get(index), beyondKwh)
                : 0;
      }
    }
  }

  /** Lowers each run that is above the car's curve, a step at a time. */
  private void keepUnderCurve(int car, double arrivalKwh) {
    Taper taper = cars.taper(car);
    double level = arrivalKwh;
    for (PowerSpan run : taper == null ? List.<PowerSpan>of() : List.copyOf(layout.of(car))) {
      boolean isUnder =
          cars.isUnderCurve(car, level, run.kwSeconds() / 3600, run.seconds() / 3600.0, NOISE_KWH);
      for (long start = run.start(), end; start < run.end(); start = end) {
        end =
            isUnder
                ? run.end()
                : Math.min(
                    run.end(), cars.horizon.startSecondOf(cars.horizon.stepAtSecond(start) + 1));
        double hours = (end - start) / 3600.0;
        double kw = run.kw();
        if (taper != null && !cars.isUnderCurve(car, level, kw * hours, hours, NOISE_KWH)) {
          kw = Math.min(kw, taper.mostKwh(level / cars.efficiency(car), hours) / hours);
          kw = kw < cars.minPowerKw(car) ? 0 : kw;
          change(car, new PowerSpan(start, end, kw));
        }
        level += bands.rise(car, kw * hours);
      }
    }
  }

  /**
   * Shortens a run so that it moves the level by at least {@code levelKwh} less, and returns the
   * change of the level.
   */
  private double shorten(int car, PowerSpan run, double levelKwh) {
    double sign = Math.signum(run.kw());
    double kept = Math.max(0, sign * (run.kwSeconds() - 3600 * bands.kwhFor(car, sign * levelKwh)));
    long seconds = Math.min(run.seconds(), (long) (kept / Math.max(NOISE_KW, leastKw(car, run))));
    PowerSpan shorter =
        new PowerSpan(
            run.start(),
            run.start() + seconds,
            seconds == 0 ? 0 : sign * Math.min(sign * run.kw(), kept / seconds));
    change(car, new PowerSpan(run.start(), run.end(), 0));
    change(car, shorter);
    return bands.rise(car, shorter.kwSeconds() / 3600) - bands.rise(car, run.kwSeconds() / 3600);
  }

  private void change(int car, PowerSpan to) {
    hasCut = true;
    layout.set(car, to);
  }
}
