package org.flexhedra.domain.internal.scheduling.charger;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * One car's schedule as limits that cover its stay: whole tenths of a unit, never between 0 and the
 * least that a car charges at, and in few enough periods. Here a piece's power is its limit, which
 * the car may be too weak to reach.
 */
public final class ChargerLimits {
  private final long arrival;
  private final long departure;
  private final double tenthKw;
  private final double leastKw;
  private final double maxKw;
  private final int mostPeriods;

  /**
   * {@code tenthKw} is the power of a tenth of the unit, {@code leastKw} the least limit other than
   * 0, and {@code maxKw} the most that the car can be given.
   */
  public ChargerLimits(
      Session session, double tenthKw, double leastKw, double maxKw, int mostPeriods) {
    arrival = session.arrival().getEpochSecond();
    departure = session.departure().getEpochSecond();
    this.tenthKw = tenthKw;
    this.mostPeriods = mostPeriods;
    this.leastKw = roundedUp(leastKw);
    this.maxKw = maxKw;
  }

  /** What the car draws under a limit. */
  public double drawnKw(double limitKw) {
    return Math.min(limitKw, maxKw);
  }

  /** The runs of a car that draws all that some limits allow. */
  List<PowerSpan> drawn(List<PowerSpan> limits) {
    return limits.stream()
        .filter(limit -> limit.kw() != 0 && limit.seconds() > 0)
        .map(limit -> new PowerSpan(limit.start(), limit.end(), drawnKw(limit.kw())))
        .toList();
  }

  /** Limits that give the car at least the energy of these runs, if its stay holds that much. */
  public List<PowerSpan> keepingEnergy(List<PowerSpan> runs) {
    List<PowerSpan> wanted = withinMaximum(covering(runs));
    double kwSeconds = runs.stream().mapToDouble(PowerSpan::kwSeconds).sum();
    while (true) {
      if (wanted.size() <= mostPeriods) {
        List<PowerSpan> raised = raised(wanted);
        for (List<PowerSpan> limits :
            List.of(covering(trimmed(raised, kwSeconds)), covering(raised))) {
          if (limits.size() <= mostPeriods) {
            return limits;
          }
        }
      }
      if (wanted.size() == 1) {
        // The car stops by itself when it is full.
        List<PowerSpan> early =
            List.of(
                new PowerSpan(
                    arrival, departure, Math.max(leastKw, roundedUp(wanted.get(0).kw()))));
        return mostPeriods > 1 ? covering(trimmed(early, kwSeconds)) : early;
      }
      mergeOnePair(wanted, ChargerLimits::meanKw);
    }
  }

  /**
   * Limits under which the car never draws more than in these runs. A run below its least stays
   * there, and the car may then pause.
   */
  public List<PowerSpan> keepingPower(List<PowerSpan> runs) {
    List<PowerSpan> limits =
        covering(
            runs.stream()
                .map(run -> new PowerSpan(run.start(), run.end(), limitWithin(run.kw())))
                .toList());
    while (limits.size() > mostPeriods) {
      mergeOnePair(limits, (left, right) -> Math.min(left.kw(), right.kw()));
    }
    return covering(limits);
  }

  private double limitWithin(double kw) {
    double limitKw =
        kw >= maxKw - 1e-6 ? roundedUp(maxKw) : Math.floor(kw / tenthKw + 1e-6) * tenthKw;
    return kw >= Math.min(leastKw, maxKw) - 2e-6 ? Math.max(leastKw, limitKw) : limitKw;
  }

  /** The least limit other than 0. */
  public double leastKw() {
    return leastKw;
  }

  private double roundedUp(double kw) {
    return Math.ceil(kw / tenthKw - 1e-6) * tenthKw;
  }

  /**
   * Lowers what is above the maximum, and makes up for it straight afterwards, or else as late as
   * there is room.
   */
  private List<PowerSpan> withinMaximum(List<PowerSpan> pieces) {
    List<PowerSpan> lowered = new ArrayList<>();
    double owed = 0;
    for (PowerSpan piece : pieces) {
      owed += piece.kw() > maxKw + 1e-9 ? (piece.kw() - maxKw) * piece.seconds() : 0;
      long full = secondsAtMaximum(piece, owed);
      owed -= full * Math.max(0, maxKw - piece.kw());
      append(lowered, new PowerSpan(piece.start(), piece.start() + full, maxKw));
      append(lowered, new PowerSpan(piece.start() + full, piece.end(), piece.kw()));
    }
    for (int index = lowered.size() - 1; index >= 0 && owed > 1e-6; index--) {
      PowerSpan piece = lowered.get(index);
      long full = secondsAtMaximum(piece, owed);
      owed -= full * (maxKw - piece.kw());
      lowered.set(index, new PowerSpan(piece.start(), piece.end() - full, piece.kw()));
      lowered.add(index + 1, new PowerSpan(piece.end() - full, piece.end(), maxKw));
    }
    return covering(lowered);
  }

  private long secondsAtMaximum(PowerSpan piece, double owedKwSeconds) {
    return piece.kw() >= maxKw
        ? piece.seconds()
        : (long)
            Math.max(
                0,
                Math.min(
                    (double) piece.seconds(),
                    Math.ceil(owedKwSeconds / (maxKw - piece.kw()) - 1e-6)));
  }

  /** The pieces, with a limit of 0 in each gap and equal neighbours joined. */
  private List<PowerSpan> covering(List<PowerSpan> pieces) {
    return covering(pieces, arrival, departure);
  }

  static List<PowerSpan> covering(List<PowerSpan> pieces, long arrival, long departure) {
    List<PowerSpan> all = new ArrayList<>();
    long time = arrival;
    for (PowerSpan piece : pieces) {
      append(all, new PowerSpan(time, piece.start(), 0));
      append(all, piece);
      time = piece.end();
    }
    append(all, new PowerSpan(time, departure, 0));
    return all;
  }

  private static void append(List<PowerSpan> all, PowerSpan piece) {
    if (piece.seconds() > 0) {
      boolean continues =
          !all.isEmpty() && Math.abs(all.get(all.size() - 1).kw() - piece.kw()) < 1e-9;
      all.add(
          continues
              ? new PowerSpan(all.remove(all.size() - 1).start(), piece.end(), piece.kw())
              : piece);
    }
  }

  /**
   * Rounds each power up. One below the least gets that for a shorter time, beside a neighbour if
   * there is one.
   */
  private List<PowerSpan> raised(List<PowerSpan> wanted) {
    List<PowerSpan> raised = new ArrayList<>();
    for (int index = 0; index < wanted.size(); index++) {
      PowerSpan piece = wanted.get(index);
      if (piece.kw() > 0) {
        double limitKw = Math.max(leastKw, roundedUp(piece.kw()));
        long idle =
            piece.kw() >= leastKw
                ? 0
                : Math.max(
                    0,
                    piece.seconds()
                        - (long) Math.ceil(piece.kwSeconds() / drawnKw(limitKw) - 1e-6));
        boolean follows = !raised.isEmpty() && raised.get(raised.size() - 1).end() == piece.start();
        boolean precedes = index + 1 < wanted.size() && wanted.get(index + 1).kw() > 0;
        // Lone pieces are scattered, so that many slow cars do not all start at once.
        long delay =
            follows
                ? 0
                : precedes
                    ? idle
                    : (long) (idle * ((departure + piece.kwSeconds()) * 0.6180339887 % 1));
        raised.add(new PowerSpan(piece.start() + delay, piece.end() - idle + delay, limitKw));
      }
    }
    return raised;
  }

  /** Stops once the energy is there. */
  private List<PowerSpan> trimmed(List<PowerSpan> limits, double kwSeconds) {
    List<PowerSpan> kept = new ArrayList<>();
    double missing = kwSeconds;
    for (PowerSpan piece : limits) {
      if (missing > 1e-6) {
        long seconds =
            Math.min(piece.seconds(), (long) Math.ceil(missing / drawnKw(piece.kw()) - 1e-6));
        kept.add(new PowerSpan(piece.start(), piece.start() + seconds, piece.kw()));
        missing -= seconds * drawnKw(piece.kw());
      }
    }
    return kept;
  }

  static double meanKw(PowerSpan left, PowerSpan right) {
    return (left.kwSeconds() + right.kwSeconds()) / (left.seconds() + right.seconds());
  }

  /**
   * Joins the two neighbours for which that moves the least energy, unless each pair's power is
   * NaN.
   */
  static boolean mergeOnePair(
      List<PowerSpan> pieces, ToDoubleBiFunction<PowerSpan, PowerSpan> powerOf) {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int index = 0; index + 1 < pieces.size(); index++) {
      PowerSpan left = pieces.get(index);
      PowerSpan right = pieces.get(index + 1);
      double kw = powerOf.applyAsDouble(left, right);
      double moved =
          Math.abs(left.kw() - kw) * left.seconds() + Math.abs(right.kw() - kw) * right.seconds();
      if (moved < least) {
        least = moved;
        best = index;
      }
    }
    if (best < 0) {
      return false;
    }
    PowerSpan right = pieces.remove(best + 1);
    pieces.set(
        best,
        new PowerSpan(
            pieces.get(best).start(), right.end(), powerOf.applyAsDouble(pieces.get(best), right)));
    return true;
  }
}
