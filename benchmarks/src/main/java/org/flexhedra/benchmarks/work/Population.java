package org.flexhedra.benchmarks.work;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Locale;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;

/** The kinds of fleet. Each covers one day, and is the same in every run. */
public enum Population {
  HOME,
  PAPER,
  /** The paper's own model, in which stays are whole steps. */
  WHOLE_STEPS;

  private static final LocalDate DATE = LocalDate.of(2026, 1, 15);
  private static final long SEED = 1;

  /** The day, cut into this many steps. */
  public static Horizon horizon(int steps) {
    Interval day = FleetProfile.day(DATE, ZoneOffset.UTC);
    return Horizon.of(day.start(), day.end(), Duration.ofDays(1).dividedBy(steps));
  }

  public Iterable<Session> sessions(int cars, int steps) {
    return switch (this) {
      case HOME -> FleetProfile.HOME.sessions(cars, SEED, DATE, ZoneOffset.UTC);
      case PAPER -> FleetProfile.PAPER.sessions(cars, SEED, DATE, ZoneOffset.UTC);
      case WHOLE_STEPS -> WholeStepCar.fleet(WholeStepCar.draw(cars, steps, SEED), horizon(steps));
    };
  }

  public String title() {
    return "`" + name().toLowerCase(Locale.ROOT) + "`";
  }
}
