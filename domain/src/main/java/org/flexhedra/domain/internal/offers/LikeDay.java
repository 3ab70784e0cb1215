package org.flexhedra.domain.internal.offers;

import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.CallRule;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.FleetFingerprint;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.layers.HalfSteps;
import org.flexhedra.domain.time.Horizon;

/**
 * A past day as it would be if it came again on the offered day. It holds only sums, so the work on
 * it does not grow with its cars.
 *
 * @param whole what all its cars could do together, were no reserve held
 * @param halfSteps the {@link HalfSteps} of {@code whole}, with which it can be turned back into
 *     cars
 * @param counted what the cars that count toward the reserve can do, each done one call before it
 *     leaves
 * @param atOnceKwh the energy in each step of the other cars, which have no time for a call
 */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes it.
public record LikeDay(
    LocalDate date,
    FleetFingerprint origin,
    Envelope whole,
    Envelope halfSteps,
    Envelope counted,
    double[] atOnceKwh) {
  static LikeDay of(LocalDate date, Fleet fleet, Horizon horizon, long callSeconds) {
    // A car that stays on must not put off this day's share of its energy.
    CarRules rules = CarRules.plain(false, false).withDues(fleet::minEnergyKwh);
    Cars all = rules.place(fleet, horizon);
    Envelope whole = Envelope.of(all);
    Envelope halfSteps = HalfSteps.of(all);
    if (callSeconds == 0) {
      return new LikeDay(
          date, FleetFingerprint.of(all), whole, halfSteps, whole, new double[horizon.steps()]);
    }
    Cars cars = all.under(rules.withCalls(CallRule.of(Duration.ofSeconds(callSeconds))));
    int[] counting =
        IntStream.range(0, cars.size)
            .filter(car -> cars.role(car) == CallRule.Role.COUNTS)
            .toArray();
    return new LikeDay(
        date,
        FleetFingerprint.of(all),
        whole,
        halfSteps,
        Envelope.of(cars.only(counting)),
        cars.atOnceKwh());
  }

  /** The mean of some days, under the date of the first. Its number of cars is rounded up. */
  public static LikeDay meanOf(List<LikeDay> days) {
    double[] atOnceKwh = new double[days.get(0).atOnceKwh.length];
    days.forEach(day -> Vectors.addScaled(atOnceKwh, 1.0 / days.size(), day.atOnceKwh));
    long cars =
        (days.stream().mapToLong(day -> day.origin.cars()).sum() + days.size() - 1) / days.size();
    long fingerprint =
        days.stream().flatMap(day -> day.origin.parts().stream()).mapToLong(Long::longValue).sum();
    return new LikeDay(
        days.get(0).date,
        FleetFingerprint.of(cars, false, fingerprint),
        Envelope.meanOf(days.stream().map(LikeDay::whole).toList()),
        Envelope.meanOf(days.stream().map(LikeDay::halfSteps).toList()),
        Envelope.meanOf(days.stream().map(LikeDay::counted).toList()),
        atOnceKwh);
  }

  /** The energy that its cars must get. */
  public double energyKwh() {
    return whole.least.totalKwh();
  }

  /** What all its cars can do while reserve is held. */
  public Envelope withCalls() {
    return counted.plus(Envelope.ofFixed(atOnceKwh));
  }

  /**
   * The most that the cars that count can take in each step on its own, within the room of a limit.
   */
  public double[] mostCountedKwh(double[] roomKwh) {
    double[] mostKwh = counted.most.ceilingKwh();
    Arrays.setAll(
        mostKwh, step -> Math.max(0, Math.min(mostKwh[step], roomKwh[step] - atOnceKwh[step])));
    return mostKwh;
  }

  /**
   * The greatest multiple of a floor that the cars that count can hold within the room of a limit.
   * It is infinite for no floor.
   */
  public double greatestMultiple(double[] floorKwh, double[] roomKwh) {
    double[] mostKwh = mostCountedKwh(roomKwh);
    double ofSingleSteps =
        IntStream.range(0, mostKwh.length)
            .filter(step -> floorKwh[step] > 0)
            .mapToDouble(step -> mostKwh[step] / floorKwh[step])
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return ofSingleSteps == 0 || Double.isInfinite(ofSingleSteps)
        ? ofSingleSteps
        : Math.min(ofSingleSteps, new FloorOnFleet(counted, floorKwh).greatestMultiple());
  }
}
