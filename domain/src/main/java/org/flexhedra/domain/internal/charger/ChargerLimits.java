package org.flexhedra.domain.internal.charger;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.fuse.Piece;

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
  List<Piece> drawn(List<Piece> limits) {
    return limits.stream()
        .filter(limit -> limit.kw() != 0 && limit.seconds() > 0)
        .map(limit -> new Piece(limit.start(), limit.end(), drawnKw(limit.kw())))
        .toList();
  }

  /** Limits that give the car at least the energy of these runs, if its stay holds that much. */
  public List<Piece> keepingEnergy(List<Piece> runs) {
    List<Piece> wanted = withinMaximum(covering(runs));
    double kwSeconds = runs.stream().mapToDouble(Piece::kwSeconds).sum();
    while (true) {
      if (wanted.size() <= mostPeriods) {
        List<Piece> raised = raised(wanted);
        for (List<Piece> limits : List.of(covering(trimmed(raised, kwSeconds)), covering(raised))) {
          if (limits.size() <= mostPeriods) {
            return limits;
          }
        }
      }
      if (wanted.size() == 1) {
        // The car stops by itself when it is full.
        List<Piece> early =
            List.of(
                new Piece(arrival, departure, Math.max(leastKw, roundedUp(wanted.get(0).kw()))));
        return mostPeriods > 1 ? covering(trimmed(early, kwSeconds)) : early;
      }
      mergeOnePair(wanted, ChargerLimits::meanKw);
    }
  }

  /**
   * Limits under which the car never draws more than in these runs. A run below its least stays
   * there, and the car may then pause.
   */
  public List<Piece> keepingPower(List<Piece> runs) {
    List<Piece> limits =
        covering(
            runs.stream()
                .map(run -> new Piece(run.start(), run.end(), limitWithin(run.kw())))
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
  private List<Piece> withinMaximum(List<Piece> pieces) {
    List<Piece> lowered = new ArrayList<>();
    double owed = 0;
    for (Piece piece : pieces) {
      owed += piece.kw() > maxKw + 1e-9 ? (piece.kw() - maxKw) * piece.seconds() : 0;
      long full = secondsAtMaximum(piece, owed);
      owed -= full * Math.max(0, maxKw - piece.kw());
      append(lowered, new Piece(piece.start(), piece.start() + full, maxKw));
      append(lowered, new Piece(piece.start() + full, piece.end(), piece.kw()));
    }
    for (int index = lowered.size() - 1; index >= 0 && owed > 1e-6; index--) {
      Piece piece = lowered.get(index);
      long full = secondsAtMaximum(piece, owed);
      owed -= full * (maxKw - piece.kw());
      lowered.set(index, new Piece(piece.start(), piece.end() - full, piece.kw()));
      lowered.add(index + 1, new Piece(piece.end() - full, piece.end(), maxKw));
    }
    return covering(lowered);
  }

  private long secondsAtMaximum(Piece piece, double owedKwSeconds) {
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
  private List<Piece> covering(List<Piece> pieces) {
    return covering(pieces, arrival, departure);
  }

  static List<Piece> covering(List<Piece> pieces, long arrival, long departure) {
    List<Piece> all = new ArrayList<>();
    long time = arrival;
    for (Piece piece : pieces) {
      append(all, new Piece(time, piece.start(), 0));
      append(all, piece);
      time = piece.end();
    }
    append(all, new Piece(time, departure, 0));
    return all;
  }

  private static void append(List<Piece> all, Piece piece) {
    if (piece.seconds() > 0) {
      boolean continues =
          !all.isEmpty() && Math.abs(all.get(all.size() - 1).kw() - piece.kw()) < 1e-9;
      all.add(
          continues
              ? new Piece(all.remove(all.size() - 1).start(), piece.end(), piece.kw())
              : piece);
    }
  }

  /**
   * Rounds each power up. One below the least gets that for a shorter time, beside a neighbour if
   * there is one.
   */
  private List<Piece> raised(List<Piece> wanted) {
    List<Piece> raised = new ArrayList<>();
    for (int index = 0; index < wanted.size(); index++) {
      Piece piece = wanted.get(index);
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
        raised.add(new Piece(piece.start() + delay, piece.end() - idle + delay, limitKw));
      }
    }
    return raised;
  }

  /** Stops once the energy is there. */
  private List<Piece> trimmed(List<Piece> limits, double kwSeconds) {
    List<Piece> kept = new ArrayList<>();
    double missing = kwSeconds;
    for (Piece piece : limits) {
      if (missing > 1e-6) {
        long seconds =
            Math.min(piece.seconds(), (long) Math.ceil(missing / drawnKw(piece.kw()) - 1e-6));
        kept.add(new Piece(piece.start(), piece.start() + seconds, piece.kw()));
        missing -= seconds * drawnKw(piece.kw());
      }
    }
    return kept;
  }

  static double meanKw(Piece left, Piece right) {
    return (left.kwSeconds() + right.kwSeconds()) / (left.seconds() + right.seconds());
  }

  /**
   * Joins the two neighbours for which that moves the least energy, unless each pair's power is
   * NaN.
   */
  static boolean mergeOnePair(List<Piece> pieces, ToDoubleBiFunction<Piece, Piece> powerOf) {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int index = 0; index + 1 < pieces.size(); index++) {
      Piece left = pieces.get(index);
      Piece right = pieces.get(index + 1);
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
    Piece right = pieces.remove(best + 1);
    pieces.set(
        best,
        new Piece(
            pieces.get(best).start(), right.end(), powerOf.applyAsDouble(pieces.get(best), right)));
    return true;
  }
}
