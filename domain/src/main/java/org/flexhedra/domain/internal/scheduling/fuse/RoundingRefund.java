package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.limits.Headroom;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/**
 * Gives cars back the energy that their chargers' rounding takes from them, where the hard limits
 * leave room. A limit in amperes is rounded down to a tenth, which at 6 A is up to a sixtieth of a
 * run. A car's runs first get longer, and then stronger by whole tenths.
 */
public final class RoundingRefund {
  // A car that lacks less than this of a second gets no further second.
  private static final double SHARE_OF_A_SECOND = 0.05;

  private final Layout drawn;

  private final DeviceLimits devices;
  private final Map<Integer, Headroom> free = new HashMap<>();

  /**
   * {@code drawn} is what cars that only charge draw under their payloads. It is changed in place.
   */
  public RoundingRefund(Layout drawn, Cars cars, HardLimits limits) {
    this.drawn = drawn;

    devices = limits.devices(cars);
    for (int limit = 0; limit < devices.limits(); limit++) {
      if (!limits.room(limit).isEmpty()) {
        free.put(limit, new Headroom(limits.room(limit), devices.spansOn(limit, drawn.unjoined())));
      }
    }
  }

  /**
   * Brings a car as near to {@code kwh} as the room and whole seconds allow. It may draw until
   * {@code end}.
   */
  public void refund(int car, double kwh, long end, double tenthKw, double maxKw) {
    double missing = 3600 * (kwh - PowerSpan.kwhOf(drawn.of(car)));
    List<PowerSpan> runs = List.copyOf(drawn.of(car));
    for (int place = 0; place < runs.size(); place++) {
      PowerSpan run = runs.get(place);
      // A pause keeps a minute, as the plan's pauses do.
      long latest =
          Math.min(
              place + 1 < runs.size() ? runs.get(place + 1).start() - 60 : end,
              run.end() + (long) Math.ceil(missing / run.kw() - SHARE_OF_A_SECOND));
      long until =
          freeKw(car, run.end(), latest).stream()
              .filter(room -> room.kw() < run.kw())
              .mapToLong(PowerSpan::start)
              .findFirst()
              .orElse(latest);
      missing -= raise(car, new PowerSpan(run.end(), until, 0), run.kw());
    }
    for (PowerSpan run : runs) {
      for (PowerSpan room : freeKw(car, run.start(), run.end())) {
        double tenths =
            Math.min(
                Math.floor(Math.min(room.kw(), maxKw - run.kw()) / tenthKw + 1e-9),
                Math.ceil(missing / room.seconds() / tenthKw));
        if (tenths > 0) {
          long seconds = Math.min(room.seconds(), (long) (missing / (tenths * tenthKw)));
          missing -=
              raise(
                  car,
                  new PowerSpan(room.start(), room.start() + seconds, run.kw()),
                  tenths * tenthKw);
        }
      }
    }
  }

  /**
   * Gives a car other runs between two seconds.
   *
   * @param choice is given the most power that the car could have at each time, and returns runs
   *     within that
   */
  public void replace(int car, long start, long end, UnaryOperator<List<PowerSpan>> choice) {
    List.copyOf(drawn.of(car)).forEach(run -> raise(car, run, -run.kw()));
    choice
        .apply(freeKw(car, start, end))
        .forEach(run -> raise(car, new PowerSpan(run.start(), run.end(), 0), run.kw()));
  }

  /** Returns the kW seconds that the car gains. */
  private double raise(int car, PowerSpan own, double byKw) {
    if (own.seconds() <= 0) {
      return 0;
    }
    drawn.set(car, new PowerSpan(own.start(), own.end(), own.kw() + byKw));
    for (SiteLimits.Use use : devices.usesOf(car)) {
      Optional.ofNullable(free.get(use.limit()))
          .ifPresent(room -> room.take(own.start(), own.end(), use.factor() * byKw));
    }
    return byKw * own.seconds();
  }

  private List<PowerSpan> freeKw(int car, long start, long end) {
    List<PowerSpan> spans =
        start < end ? List.of(new PowerSpan(start, end, Double.POSITIVE_INFINITY)) : List.of();
    for (SiteLimits.Use use : devices.usesOf(car)) {
      Headroom room = free.get(use.limit());
      spans = room == null ? spans : room.within(spans, use.factor());
    }
    return spans;
  }
}
