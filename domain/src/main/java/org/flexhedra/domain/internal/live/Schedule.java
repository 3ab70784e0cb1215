package org.flexhedra.domain.internal.live;

import java.util.List;
import org.flexhedra.domain.internal.fuse.Piece;

/**
 * What a car of a live site was last told. Times are seconds since the epoch.
 *
 * @param since when its runs begin to count
 * @param until when they end, which is its departure unless it has outstayed that
 * @param keptKwh what it was taken to have by {@code since}
 * @param terms all else that its charger was told. If that changes, it must be told again
 */
public record Schedule(long since, long until, double keptKwh, List<Piece> runs, String terms) {
  /** A car that is this near to its schedule is taken to be on it, as meters and chargers round. */
  public static final double NEAR_KWH = 0.05;

  /** What a plan is to take a car to have by a second, if its ledger says this. */
  public double assumedKwh(long second, double ledgerKwh, double efficiency) {
    double plannedKwh =
        keptKwh + Ledger.keptKwh(Piece.between(runs, Long.MIN_VALUE, second), efficiency);
    return Math.abs(plannedKwh - ledgerKwh) <= NEAR_KWH ? plannedKwh : ledgerKwh;
  }

  /** Its runs from a second on. */
  public List<Piece> runsFrom(long second) {
    return Piece.between(runs, second, Long.MAX_VALUE);
  }

  /**
   * The key by which to send changes, the least first. A car whose power is never raised comes
   * first, and one that is raised at once comes last.
   */
  public static long sendingOrder(List<Piece> before, List<Piece> after, long now) {
    return -Piece.firstAbove(
            Piece.between(after, now, Long.MAX_VALUE), Piece.between(before, now, Long.MAX_VALUE))
        .orElse(Long.MAX_VALUE);
  }
}
