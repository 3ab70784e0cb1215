package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;

/**
 * Adjusts a finished plan so that no fuse is overloaded by what the chargers will really do. A
 * charger follows only the OCPP message that it is sent, its <em>payload</em>, and that cannot say
 * everything: it rounds each power down, drops any below 6 A, and may have too few periods.
 *
 * <p>With cars that only charge, that is always safe. But beside a device that discharges, a car
 * that draws less makes the site feed in more, and the reverse.
 */
public final class PayloadFit {
  private static final int MOST_ROUNDS = 30;
  // After these rounds runs only shrink, so that the search ends.
  private static final int ROUNDS_THAT_RAISE = 4;

  public final Cars cars;
  public final HardLimits importLimits;
  public final HardLimits exportLimits;
  private final Chargers chargers;
  private final BitSet fixed;

  /** Tells how each car's charger would carry out its runs. */
  public interface Chargers {
    /** What a car draws under the payload for some runs. */
    List<PowerSpan> drawn(int car, List<PowerSpan> runs);

    /** The smallest step between two limits of a car, in kW. */
    double resolutionKw(int car);
  }

  /**
   * @param cars with the least power of their chargers as their minimum
   * @param fixed the devices that get no payload, and so follow the runs that they have
   */
  public PayloadFit(
      Cars cars,
      HardLimits importLimits,
      HardLimits exportLimits,
      Chargers chargers,
      BitSet fixed) {
    this.cars = cars;
    this.importLimits = importLimits;
    this.exportLimits = exportLimits;
    this.chargers = chargers;
    this.fixed = fixed;
  }

  /** What the devices draw under the payloads for some runs. */
  public Layout drawn(Runs runs) {
    Layout drawn = new Layout(cars);
    for (int car = 0; car < cars.size; car++) {
      List<PowerSpan> own = PowerSpan.listOf(runs, car);
      drawn.of(car).addAll(fixed.get(car) ? own : chargers.drawn(car, own));
    }
    return drawn;
  }

  private boolean overloads(Layout drawn) {
    return importLimits.breach(cars, drawn.unjoined()).isPresent()
        || exportLimits.breach(cars, drawn.unjoined().reversed()).isPresent();
  }

  /**
   * Runs near to these whose payloads keep every fuse, unless fixed devices leave no way. The
   * result is yet to be checked.
   */
  public Runs of(Runs runs) {
    Runs fitted = runs;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Layout drawn = drawn(fitted);
      // Where a payload cuts one run of a car that discharges, the car's other runs may push its
      // battery out of bounds.
      if (!overloads(drawn) && (round > 0 || cars.bands == null)) {
        break;
      }
      repair(drawn, round < ROUNDS_THAT_RAISE);
      fitted = drawn.unjoined();
    }
    return fitted;
  }

  /**
   * Runs whose payloads keep every fuse, where no device is fixed. It makes as few changes as may
   * be: none if the payloads keep every fuse, and else none to a device that would draw the same
   * either way.
   */
  public Runs whereNeeded(Runs runs) {
    Layout before = drawn(runs);
    if (!overloads(before)) {
      return runs;
    }
    Runs fitted = of(runs);
    Layout after = drawn(fitted);
    if (overloads(after)) {
      // With no discharging left, one trim is enough: a payload then only lowers the load.
      Layout charging = new Layout(cars);
      IntStream.range(0, cars.size)
          .forEach(
              car ->
                  after.of(car).stream()
                      .filter(run -> run.kw() > 0)
                      .forEach(charging.of(car)::add));
      RunTrimming.around(fixed, charging, importLimits, exportLimits, this::roundingKwh);
      return charging.unjoined();
    }
    return (car, sink) ->
        (PowerSpan.areAlike(before.of(car), after.of(car)) ? runs : fitted).forEach(car, sink);
  }

  /**
   * Drops the runs that are below a charger's least power, and gives their energy back wherever
   * there is room.
   */
  public Runs withoutSlowRuns(Runs runs, Runs planned) {
    BatteryBounds bands = BatteryBounds.orCharging(cars);
    Layout layout = new Layout(cars);
    double[] wantedKwh = new double[cars.size];
    for (int car = 0; car < cars.size; car++) {
      for (PowerSpan run : PowerSpan.listOf(runs, car)) {
        if (fixed.get(car)
            || Math.abs(run.kw()) >= leastKw(car, run.kw()) - PowerSpan.ROUNDING_KW) {
          layout.of(car).add(run);
        }
      }
      for (PowerSpan run : PowerSpan.listOf(planned, car)) {
        wantedKwh[car] += bands.rise(car, run.kwSeconds() / 3600);
      }
    }
    repair(layout, true);
    // The plan chose the cheap steps.
    double[] prices = Vectors.scaled(Layout.energiesOf(cars, planned).loadKwh(), -1);
    new TwoWayTopUp(layout, importLimits, exportLimits, wantedKwh, prices)
        .run(fixed, Deadline.none());
    return layout.unjoined();
  }

  private double leastKw(int car, double direction) {
    return direction < 0 ? cars.minDischargeKw(car) : cars.minPowerKw(car);
  }

  private void repair(Layout layout, boolean mayRaise) {
    if (mayRaise) {
      counterbalance(layout, true);
    }
    RunTrimming.around(fixed, layout, importLimits, exportLimits, this::roundingKwh);
    if (mayRaise && counterbalance(layout, false)) {
      RunTrimming.around(fixed, layout, importLimits, exportLimits, this::roundingKwh);
    }
  }

  /** What rounding every limit up would add to a car's energy, and a second at full power. */
  private double roundingKwh(int car) {
    long seconds = cars.toSecond(car, cars.last[car]) - cars.fromSecond(car, cars.first[car]);
    return (chargers.resolutionKw(car) * seconds + cars.maxPowerKw(car)) / 3600;
  }

  /**
   * Relieves overdrawn fuses by raising the cars that run the other way, and returns whether any
   * was raised. With {@code onlyByRounding}, a car that runs gets its next higher limit at most.
   */
  private boolean counterbalance(Layout layout, boolean onlyByRounding) {
    LayoutEditor editor = new LayoutEditor(layout, importLimits, exportLimits);
    boolean hasRaised = false;
    for (int limit = importLimits.site.count() - 1; limit >= 0; limit--) {
      for (int sign : new int[] {1, -1}) {

        for (PowerSpan over :
            editor.freeKw(limit, sign, cars.openSecondOf(0), cars.openSecondOf(cars.slots))) {
          if (over.kw() < -LayoutEditor.NOISE_KW) {
            for (int car : editor.devices(sign).on(limit)) {
              hasRaised |=
                  !fixed.get(car) && raise(editor, car, limit, over, -sign, onlyByRounding);
            }
          }
        }
      }
    }
    return hasRaised;
  }

  private boolean raise(
      LayoutEditor editor, int car, int limit, PowerSpan time, int sign, boolean onlyByRounding) {
    long start = Math.max(time.start(), cars.fromSecond(car, cars.first[car]));
    long end = Math.min(time.end(), cars.toSecond(car, cars.last[car]));
    double stepKw = chargers.resolutionKw(car);
    double mostKw = sign < 0 ? cars.maxDischargeKw(car) : cars.maxPowerKw(car);
    boolean hasRaised = false;
    for (PowerSpan over :
        start < end
            ? editor.freeKw(car, new int[] {limit}, -sign, start, end)
            : List.<PowerSpan>of()) {
      for (PowerSpan run : PowerSpan.withPauses(editor.layout.of(car), over.start(), over.end())) {
        double ownKw = sign * run.kw();
        double neededKw = Math.max(leastKw(car, sign), ownKw - over.kw());
        double kw =
            Math.min(
                mostKw,
                onlyByRounding ? ownKw + stepKw : Math.ceil(neededKw / stepKw - 1e-6) * stepKw);
        if (over.kw() < -LayoutEditor.NOISE_KW
            && (onlyByRounding ? ownKw > 0 : ownKw >= 0)
            && kw > ownKw
            && editor.freeKw(car, editor.limitsOf(car), sign, run.start(), run.end()).stream()
                .allMatch(free -> free.kw() >= kw - ownKw - LayoutEditor.NOISE_KW)) {
          editor.set(car, new PowerSpan(run.start(), run.end(), sign * kw));
          hasRaised = true;
        }
      }
    }
    return hasRaised;
  }
}
