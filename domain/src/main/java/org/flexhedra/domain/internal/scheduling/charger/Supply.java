package org.flexhedra.domain.internal.scheduling.charger;

import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
import org.jspecify.annotations.Nullable;

/**
 * What is known or assumed about the chargers' electrical supply, for converting between kW and the
 * unit of their limits.
 *
 * @param inAmps whether limits are in amperes on each phase, and not in watts
 * @param volts the voltage from a phase to neutral
 * @param usualPhases the phases of sessions that state none, or null to infer them from a session's
 *     power
 */
public record Supply(boolean inAmps, double volts, @Nullable Phases usualPhases) {
  /** A limit in watts has one decimal. */
  public static final double RESOLUTION_OF_WATTS_KW = 1e-4;

  /** Cars do not charge at less. */
  public static final double LEAST_AMPS = 6;

  // 32 A and 63 A on three phases. Between them a charger may be AC or DC; above, it is DC.
  private static final double MOST_KW_OF_USUAL_AC = 23.1;
  private static final double MOST_KW_OF_AC = 44;

  // A charger of 32 A is sold as 7.4 kW, which at 230 V would be 32.2 A.
  private static final double ROUNDING_OF_A_RATING = 1.01;

  /** Whether a charger is stated to be DC, or states nothing and is too strong to be AC. */
  public boolean isSurelyDc(Session session) {
    return assumedPhases(session) == Phases.DC;
  }

  /** Whether a charger is known to be AC, and so may be told its number of phases. */
  public boolean isSurelyAc(Session session) {
    return !isSurelyDc(session)
        && (isStated(session) || session.maxPowerKw() <= MOST_KW_OF_USUAL_AC);
  }

  /** Whether a session's limits rest on a guess of its phases. */
  public boolean guessesPhases(Session session) {
    return !isStated(session) && !isSurelyDc(session) && (inAmps || isSurelyAc(session));
  }

  /** How many of the site's lines a session is taken to load. A DC charger loads all three. */
  public int phases(Session session) {
    return Math.min(
        assumedPhases(session).lines(),
        session.statedRotation().map(rotation -> rotation.lines().size()).orElse(3));
  }

  private boolean isStated(Session session) {
    return usualPhases != null || session.statedPhases().isPresent();
  }

  Phases assumedPhases(Session session) {
    return session.statedPhases().orElseGet(() -> phasesAt(session.maxPowerKw()));
  }

  /** The phases of a session that states only its power. */
  private Phases phasesAt(double maxKw) {
    if (maxKw > MOST_KW_OF_AC) {
      return Phases.DC;
    }
    if (usualPhases != null) {
      return usualPhases;
    }
    return Phases.usualAt(maxKw);
  }

  /** The phases of a charger of which only the power is known. */
  public static Phases usualPhasesAt(double maxKw) {
    return maxKw > MOST_KW_OF_AC ? Phases.DC : Phases.usualAt(maxKw);
  }

  /** A power in the unit of the limits, with one decimal. */
  public double inUnit(Session session, double kw) {
    return Math.round(kw / tenthKw(session)) / 10.0;
  }

  ChargerLimits limits(Session session, int periods) {
    double maxKw = inAmps ? ratedKw(session) : session.maxPowerKw();
    return new ChargerLimits(
        session,
        tenthKw(session),
        Math.max(Math.min(session.minPowerKw(), maxKw), LEAST_AMPS * kwPerAmp(session)),
        maxKw,
        periods);
  }

  private double ratedKw(Session session) {
    double maxKw = session.maxPowerKw();
    double wholeAmpsKw = Math.floor(maxKw / kwPerAmp(session) + 1e-9) * kwPerAmp(session);
    double ratedKw =
        maxKw <= ROUNDING_OF_A_RATING * wholeAmpsKw ? Math.min(wholeAmpsKw, maxKw) : maxKw;
    // The usual ratings are sold by their power at 230 V, and carry no more at a lower voltage.
    double ampsAt230 = maxKw / (0.23 * phases(session));
    for (int amps : new int[] {16, 32, 63}) {
      if (ampsAt230 >= amps / ROUNDING_OF_A_RATING && ampsAt230 <= amps * ROUNDING_OF_A_RATING) {
        ratedKw = Math.min(ratedKw, amps * kwPerAmp(session));
      }
    }
    return ratedKw;
  }

  private double kwPerAmp(Session session) {
    return volts * phases(session) / 1000;
  }

  /** The power of a tenth of the unit, to which limits are rounded. */
  public double tenthKw(Session session) {
    return inAmps ? kwPerAmp(session) / 10 : RESOLUTION_OF_WATTS_KW;
  }
}
