package org.flexhedra.benchmarks.work;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Locale;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;

/** The kinds of fleet. Each covers one day, and is the same in every run. */
public enum Population {
  HOME,
  PAPER,
  V2G,
  /** The paper's own model, in which stays are whole steps. */
  WHOLE_STEPS;

  private static final LocalDate DATE = LocalDate.of(2026, 1, 15);
  private static final long SEED = 1;
  private static final double WEAR_PER_KWH = 0.02;

  /** The day, cut into this many steps. */
  public static Horizon horizon(int steps) {
    Interval day = FleetProfile.day(DATE, ZoneOffset.UTC);
    return Horizon.of(day.start(), day.end(), Duration.ofDays(1).dividedBy(steps));
  }

  public Iterable<Session> sessions(int cars, int steps) {
    return switch (this) {
      case HOME -> FleetProfile.HOME.sessions(cars, SEED, DATE, ZoneOffset.UTC);
      case V2G ->
          Fleet.of(FleetProfile.V2G.sessions(cars, SEED, DATE, ZoneOffset.UTC))
              .with(
                  car ->
                      car.toBuilder()
                          .battery(
                              car.battery().orElseThrow().toBuilder()
                                  .wearPerKwh(WEAR_PER_KWH)
                                  .build())
                          .build());
      case PAPER -> FleetProfile.PAPER.sessions(cars, SEED, DATE, ZoneOffset.UTC);
      case WHOLE_STEPS -> WholeStepCar.fleet(WholeStepCar.draw(cars, steps, SEED), horizon(steps));
    };
  }

  public String title() {
    return "`" + name().toLowerCase(Locale.ROOT) + "`";
  }
}
