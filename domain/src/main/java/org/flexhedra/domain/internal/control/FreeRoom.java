package org.flexhedra.domain.internal.control;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.limits.Headroom;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Horizon;

/**
 * Tracks what a site's limits leave free beside some cars' runs while those are changed: the energy
 * in each step, and under a hard limit also the power at each second. One object serves one
 * direction, drawing or giving back.
 */
final class FreeRoom {
  private final Horizon horizon;
  private final int sign;
  private final DeviceLimits devices;
  // By limit, for the limits that are set.
  private final Map<Integer, double[]> freeKwh = new HashMap<>();
  private final Map<Integer, Headroom> freeKw = new HashMap<>();

  FreeRoom(StepGoal goal, Cars cars, Runs runs, boolean hardLimit, boolean export) {
    horizon = goal.horizon;
    sign = export ? -1 : 1;
    HardLimits fuses = export ? HardLimits.ofExport(goal) : HardLimits.of(goal);
    devices = fuses.devices(cars);
    for (int limit = 0; limit < devices.limits(); limit++) {
      IntToDoubleFunction roomKwh =
          export
              ? goal.circuits.exportRoomKwh(limit)
              : limit == Circuits.CONNECTION
                  ? step -> goal.roomKwh[step]
                  : goal.circuits.roomKwh(limit);
      double[] kwh = IntStream.range(0, horizon.steps()).mapToDouble(roomKwh).toArray();
      if (devices.countOn(limit) == 0 || Arrays.stream(kwh).noneMatch(Double::isFinite)) {
        continue;
      }
      List<PowerSpan> taken = devices.spansOn(limit, export ? runs.reversed() : runs);
      LoadSum load =
          new LoadSum(IntStream.rangeClosed(0, horizon.steps()).mapToLong(horizon::startSecondOf));
      load.add(taken);
      Arrays.setAll(kwh, step -> kwh[step] - load.meanKw(step) * horizon.stepHours());
      freeKwh.put(limit, kwh);
      if (hardLimit && !fuses.room(limit).isEmpty()) {
        freeKw.put(limit, new Headroom(fuses.room(limit), taken));
      }
    }
  }

  /** How much more energy a car may have in a step. */
  double kwhFor(int car, int step) {
    double kwh = Double.POSITIVE_INFINITY;
    for (SiteLimits.Use use : devices.usesOf(car)) {
      double[] free = freeKwh.get(use.limit());
      kwh = free == null ? kwh : Math.min(kwh, free[step] / use.factor());
    }
    return kwh;
  }

  /** How much more power a car may have throughout the time of a span. */
  double kwFor(int car, PowerSpan time) {
    double kw = Double.POSITIVE_INFINITY;
    for (SiteLimits.Use use : devices.usesOf(car)) {
      Headroom free = freeKw.get(use.limit());
      for (PowerSpan span :
          free == null ? List.<PowerSpan>of() : free.between(time.start(), time.end())) {
        kw = Math.min(kw, span.kw() / use.factor());
      }
    }
    return kw;
  }

  /**
   * Notes that a car draws more by a span's power, which may be negative. The span lies within one
   * step.
   */
  void take(int car, PowerSpan more) {
    for (SiteLimits.Use use : devices.usesOf(car)) {
      double kw = sign * use.factor() * more.kw();
      double[] kwh = freeKwh.get(use.limit());
      if (kwh != null) {
        kwh[horizon.stepAtSecond(more.start())] -= kw * more.seconds() / 3600;
      }
      Headroom free = freeKw.get(use.limit());
      if (free != null) {
        free.take(more.start(), more.end(), kw);
      }
    }
  }
}
