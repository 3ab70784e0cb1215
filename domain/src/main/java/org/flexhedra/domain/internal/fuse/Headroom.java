package org.flexhedra.domain.internal.fuse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The power that is still free at each second. */
public final class Headroom {
  private static final double NOISE_KW = 1e-9;

  // Each value holds until the next key.
  private final TreeMap<Long, Double> freeKw = new TreeMap<>(Map.of(Long.MIN_VALUE, 0.0));

  /** Starts with these pieces free, and nothing at other times. */
  public Headroom(List<Piece> room) {
    room.forEach(piece -> take(piece.start(), piece.end(), -piece.kw()));
  }

  /** Takes power for a time; a negative power gives it back. */
  public void take(long start, long end, double kw) {
    freeKw.putIfAbsent(start, at(start));
    freeKw.putIfAbsent(end, at(end));
    for (Map.Entry<Long, Double> entry : freeKw.subMap(start, end).entrySet()) {
      entry.setValue(entry.getValue() - kw);
    }
    joinAt(start);
    joinAt(end);
  }

  private void joinAt(long second) {
    if (Math.abs(at(second) - at(second - 1)) < NOISE_KW * 1e-3) {
      freeKw.remove(second);
    }
  }

  private double at(long second) {
    return Objects.requireNonNull(freeKw.floorEntry(second)).getValue();
  }

  private List<Piece> between(long start, long end) {
    List<Piece> pieces = new ArrayList<>();
    long from = start;
    double kw = at(start);
    for (Map.Entry<Long, Double> change : freeKw.subMap(start, false, end, false).entrySet()) {
      pieces.add(new Piece(from, change.getKey(), kw));
      from = change.getKey();
      kw = change.getValue();
    }
    pieces.add(new Piece(from, end, kw));
    return pieces;
  }

  /** Whether more is taken than there is, at any of these seconds. */
  boolean isOverdrawn(long start, long end) {
    return between(start, end).stream().anyMatch(piece -> piece.kw() < -NOISE_KW);
  }

  /**
   * Finds room for as much of an energy as fits, and takes it. The car draws where most is free,
   * which leaves the headroom as even as it can for those that follow.
   */
  List<Piece> fill(long start, long end, double kwSeconds, double minKw, double maxKw) {
    List<Piece> free = between(start, end);
    double low = 0;
    double high = free.stream().mapToDouble(Piece::kw).max().orElseThrow() + 1;
    for (int round = 0; round < 60; round++) {
      double level = (low + high) / 2;
      double sum = 0;
      for (Piece piece : free) {
        sum += draw(piece.kw(), level, minKw, maxKw) * piece.seconds();
      }
      if (sum > kwSeconds) {
        low = level;
      } else {
        high = level;
      }
    }
    List<Piece> drawn = new ArrayList<>();
    double missing = kwSeconds;
    for (Piece piece : free) {
      missing -= draw(piece.kw(), high, minKw, maxKw) * piece.seconds();
    }
    for (Piece piece : free) {
      double kw = draw(piece.kw(), high, minKw, maxKw);
      long seconds = piece.seconds();
      if (kw == 0 && minKw > 0 && draw(piece.kw(), low, minKw, maxKw) > 0) {
        // Between the two levels this piece jumps from nothing to the minimum, so part of it
        // serves.
        seconds = Math.min(seconds, (long) (missing / minKw + 1e-7));
        kw = minKw;
        missing -= kw * seconds;
      }
      if (kw > 0 && seconds > 0) {
        double raised =
            missing < minKw
                ? Math.max(kw, Math.min(Math.min(maxKw, piece.kw()), kw + missing / seconds))
                : kw;
        missing -= (raised - kw) * seconds;
        drawn.add(new Piece(piece.start(), piece.start() + seconds, raised));
      }
    }
    drawn.forEach(piece -> take(piece.start(), piece.end(), piece.kw()));
    return drawn;
  }

  /**
   * Like {@link #fill}, but at the highest power and so for the least time. That leaves no slivers
   * below a minimum power.
   */
  List<Piece> fillTall(long start, long end, double kwSeconds, double minKw, double maxKw) {
    List<Piece> drawn = new ArrayList<>();
    double missing = kwSeconds;
    for (Piece free :
        between(start, end).stream()
            .sorted(Comparator.comparingDouble(piece -> -Math.min(maxKw, piece.kw())))
            .toList()) {
      double kw = Math.min(maxKw, free.kw());
      if (missing > 1e-6 && kw > NOISE_KW && kw >= minKw) {
        long seconds =
            Math.min(
                free.seconds(),
                Math.min((long) Math.ceil(missing / kw - 1e-7), (long) (missing / minKw + 1e-7)));
        if (seconds > 0) {
          drawn.add(
              new Piece(free.start(), free.start() + seconds, Math.min(kw, missing / seconds)));
          missing -= drawn.get(drawn.size() - 1).kwSeconds();
        }
      }
    }
    drawn.sort(Comparator.comparingLong(Piece::start));
    drawn.forEach(piece -> take(piece.start(), piece.end(), piece.kw()));
    return drawn;
  }

  private static double draw(double freeKw, double level, double minKw, double maxKw) {
    return freeKw <= level || freeKw < minKw - NOISE_KW
        ? 0
        : Math.max(minKw, Math.min(maxKw, freeKw - level));
  }
}
