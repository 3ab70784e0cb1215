package org.flexhedra.domain.internal.charger;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.cars.Shortfall;
import org.flexhedra.domain.internal.fuse.Piece;

/** The limits that a fleet's chargers are sent, and what they cost in energy and in peak. */
public final class FleetLimits {
  /** Each session's limits, in the fleet's order. */
  public final List<List<Piece>> sent = new ArrayList<>();

  public final double plannedPeakKw;
  public final double peakKw;

  /** For each session, the planned energy that its limits keep out. */
  public final double[] lostKwh;

  private final Supply supply;
  private final int mostPeriods;

  /**
   * Makes the limits for each session's runs. {@code hardRoom} is empty without a hard limit, and
   * {@code endsOff} adds a last limit of 0.
   */
  public FleetLimits(
      Fleet fleet,
      List<List<Piece>> planned,
      List<Piece> hardRoom,
      Supply supply,
      int mostPeriods,
      boolean endsOff) {
    this.supply = supply;
    this.mostPeriods = mostPeriods;
    List<List<Piece>> runs =
        hardRoom.isEmpty() ? planned : atLeastSixAmps(fleet, planned, hardRoom);
    List<List<Piece>> drawn = new ArrayList<>();
    lostKwh = new double[fleet.size()];
    for (int car = 0; car < fleet.size(); car++) {
      Session session = fleet.session(car);
      ChargerLimits limits = supply.limits(session, mostPeriods);
      sent.add(limitsOf(session, runs.get(car), !hardRoom.isEmpty(), endsOff));
      drawn.add(
          sent.get(car).stream()
              .map(piece -> new Piece(piece.start(), piece.end(), limits.drawnKw(piece.kw())))
              .toList());
      double missingKwh = kwh(planned.get(car)) - kwh(drawn.get(car));
      lostKwh[car] = missingKwh > Shortfall.NOISE_KWH ? missingKwh : 0;
    }
    plannedPeakKw = peakKw(planned);
    peakKw = peakKw(drawn);
  }

  private List<List<Piece>> atLeastSixAmps(
      Fleet fleet, List<List<Piece>> planned, List<Piece> hardRoom) {
    Fleet raised =
        fleet.with(
            session ->
                session.toBuilder()
                    .minPowerKw(supply.limits(session, mostPeriods).leastKw())
                    .build());
    boolean anyBelow =
        IntStream.range(0, fleet.size())
            .anyMatch(
                car ->
                    planned.get(car).stream()
                        .anyMatch(run -> run.kw() < raised.minPowerKw(car) - 1e-6));
    return anyBelow ? Relayout.within(hardRoom, raised, planned) : planned;
  }

  private List<Piece> limitsOf(Session session, List<Piece> runs, boolean isHard, boolean endsOff) {
    List<Piece> own = List.of();
    for (int periods = mostPeriods; own.isEmpty() || own.size() > mostPeriods; periods--) {
      ChargerLimits limits = supply.limits(session, periods);
      own = new ArrayList<>(isHard ? limits.keepingPower(runs) : limits.keepingEnergy(runs));
      Piece last = own.get(own.size() - 1);
      if (endsOff && last.kw() > 0) {
        own.add(new Piece(last.end(), last.end(), 0));
      }
    }
    return own;
  }

  private static double kwh(List<Piece> pieces) {
    return pieces.stream().mapToDouble(Piece::kwSeconds).sum() / 3600;
  }

  private static double peakKw(List<List<Piece>> cars) {
    TreeMap<Long, Double> changeKw = new TreeMap<>();
    cars.forEach(
        pieces ->
            pieces.forEach(
                piece -> {
                  changeKw.merge(piece.start(), piece.kw(), Double::sum);
                  changeKw.merge(piece.end(), -piece.kw(), Double::sum);
                }));
    double loadKw = 0;
    double peakKw = 0;
    for (double change : changeKw.values()) {
      loadKw += change;
      peakKw = Math.max(peakKw, loadKw);
    }
    return peakKw;
  }
}
