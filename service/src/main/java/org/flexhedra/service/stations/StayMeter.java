package org.flexhedra.service.stations;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Phases;
import org.jspecify.annotations.Nullable;

/**
 * What a stay's readings have shown so far. It is stored as JSON, so its fields must keep their
 * names.
 *
 * @param readAt the true time of the latest reading, or 0
 * @param moment the last reading that came in time to say how things stand
 * @param mostPhases the most phases on which the car has been seen to draw
 * @param phaseReadings how many readings have shown its phases, counted up to the number that
 *     settles them
 * @param mostAtOnce the most phases that have carried current in one reading. Unlike {@code
 *     mostPhases}, it is 1 for a charger that reports its only phase as its third
 */
public record StayMeter(
    Register imported,
    Register exported,
    long readAt,
    @Nullable Moment moment,
    int mostPhases,
    int phaseReadings,
    int mostAtOnce) {
  // An older reading tells the energy, but no longer what the car is drawing.
  private static final long LONGEST_DELAY = 30_000;
  private static final int READINGS_TO_SETTLE_PHASES = 2;
  private static final double LEAST_CHARGING_AMPS = 5;
  private static final double MOST_IDLE_AMPS = 1;
  private static final double MOST_VOLTS = 290;

  /** A car's power and its state of charge in percent, at a true time. */
  public record Moment(long at, @Nullable Double powerKw, @Nullable Double soc) {}

  static StayMeter from(Stay.Start start, long now) {
    Double kwh = start.registerKwh();
    return new StayMeter(
        kwh == null
            ? Register.UNREAD
            : new Register(0, new Register.Value(kwh, start.statedAt(), now), null),
        Register.UNREAD,
        0,
        null,
        0,
        0,
        0);
  }

  /** What the car has taken, less what it has given back. */
  public double chargedKwh() {
    return imported.totalKwh() - exported.totalKwh();
  }

  static boolean isCurrent(long at, long now) {
    return now - at <= LONGEST_DELAY;
  }

  /** The meter after a reading that was truly taken {@code at} a time. */
  StayMeter after(Reading reading, long at, long now, double maxKw) {
    long statedAt = reading.time().toEpochMilli();
    BiFunction<Register, @Nullable Double, Register> counted =
        (register, kwh) ->
            kwh == null ? register : register.after(new Register.Value(kwh, statedAt, now), maxKw);
    boolean isNews = isCurrent(at, now) && at >= readAt;
    int phases = isNews ? phasesIn(reading) : 0;
    return new StayMeter(
        counted.apply(imported, reading.registerKwh()),
        counted.apply(exported, reading.exportedKwh()),
        Math.max(readAt, at),
        isNews && (reading.powerKw() != null || reading.soc() != null)
            ? new Moment(at, reading.powerKw(), reading.soc())
            : moment,
        Math.max(mostPhases, phases),
        Math.min(READINGS_TO_SETTLE_PHASES, phaseReadings + Integer.signum(phases)),
        Math.max(mostAtOnce, phases == 0 ? 0 : loadedIn(reading)));
  }

  /**
   * How many phases a reading shows in use, or 0 if it does not tell. Some chargers give only their
   * first phase's current, so the power must agree.
   */
  private static int phasesIn(Reading reading) {
    List<Double> amps = reading.amps();
    if (amps.stream().noneMatch(current -> current >= LEAST_CHARGING_AMPS)) {
      return 0;
    }
    int phases =
        1
            + IntStream.range(0, Math.min(3, amps.size()))
                .filter(phase -> amps.get(phase) > MOST_IDLE_AMPS)
                .max()
                .orElse(2);
    Double kw = reading.powerKw();
    return phases == 3
            || (kw != null
                && 1000 * kw <= MOST_VOLTS * amps.stream().mapToDouble(Double::doubleValue).sum())
        ? phases
        : 0;
  }

  private static int loadedIn(Reading reading) {
    return (int)
        reading.amps().stream().limit(3).filter(current -> current >= LEAST_CHARGING_AMPS).count();
  }

  /**
   * The phases that the car uses, if they are not those that were assumed. More count at once, and
   * fewer only once they are settled.
   */
  Optional<Phases> phasesOtherThan(Phases assumed) {
    boolean differs =
        mostPhases > assumed.lines()
            || (mostPhases < assumed.lines() && phaseReadings >= READINGS_TO_SETTLE_PHASES);
    return differs && assumed != Phases.DC ? Phases.ofAc(mostPhases) : Optional.empty();
  }
}
