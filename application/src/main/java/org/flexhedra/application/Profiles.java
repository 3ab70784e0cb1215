package org.flexhedra.application;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.charger.FleetLimits;
import org.flexhedra.domain.internal.charger.Supply;
import org.flexhedra.domain.internal.fuse.Piece;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.schedule.Run;

/**
 * The limits that make chargers follow a plan. Rounding and a cap on periods leave no car short,
 * and may lift the peak. Under a hard limit they never lift it, and may cost energy.
 */
public final class Profiles {

  private final ProfileRequest request;
  private final List<Profile> all = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Supply supply;
  private final double plannedPeakKw;
  private final double peakKw;
  private final double lostKwh;

  /**
   * One car's limits, from its arrival to its departure.
   *
   * @param session the car
   * @param phases the phases that the limits assume
   * @param periods the limits, the first from the arrival
   */
  public record Profile(Session session, int phases, List<Period> periods) {
    /** Only Flexhedra makes one, so that it can grow. */
    @Internal
    public Profile {}
  }

  /**
   * A limit that holds until the next.
   *
   * @param startSecond seconds after the arrival
   * @param limit in the request's unit, with one decimal
   */
  public record Period(long startSecond, double limit) {}

  private Profiles(ProfileRequest request) {
    this.request = request;
    Fleet fleet = request.fleet;
    boolean hard = !request.hardRoom.isEmpty();
    supply = new Supply(request.unit == ProfileRequest.Unit.A, request.volts, request.phases);
    FleetLimits limits =
        new FleetLimits(
            fleet,
            IntStream.range(0, fleet.size())
                .mapToObj(car -> pieces(request.runs.apply(car)))
                .toList(),
            pieces(request.hardRoom),
            supply,
            request.maxPeriods,
            request.afterEnd == ProfileRequest.AfterEnd.OFF);
    for (int car = 0; car < fleet.size(); car++) {
      Session session = fleet.session(car);
      all.add(
          new Profile(
              session,
              supply.phases(session),
              limits.sent.get(car).stream()
                  .map(
                      piece ->
                          new Period(
                              piece.start() - session.arrival().getEpochSecond(),
                              supply.inUnit(session, piece.kw())))
                  .toList()));
    }
    plannedPeakKw = limits.plannedPeakKw;
    peakKw = limits.peakKw;
    lostKwh = Vectors.sum(limits.lostKwh);
    warnOfAssumptions(hard);
    if (lostKwh > 1e-3) {
      warnOfLoss(limits.lostKwh, hard);
    }
  }

  private void warnOfAssumptions(boolean hard) {
    long guessed = all.stream().filter(profile -> supply.guessesPhases(profile.session)).count();
    if (guessed > 0) {
      warnings.add(
          "Sessions that state no phases: "
              + Numbers.count(guessed)
              + ". Cars above 7.4 kW are taken to have three and the others one, at "
              + Numbers.plain(request.volts)
              + " V. Add a phases column, or "
              + Option.PHASES
              + ".");
    }
    if (request.unit == ProfileRequest.Unit.A
        && all.stream().anyMatch(profile -> Supply.isSurelyDc(profile.session))) {
      warnings.add(
          "Sessions above 44 kW that state no phases are taken to be DC, where amperes depend on"
              + " the battery's voltage. Their limits assume "
              + Numbers.plain(3 * request.volts)
              + " V. Use "
              + Option.UNIT
              + " W for them.");
    }
    if (hard && request.afterEnd == ProfileRequest.AfterEnd.FULL) {
      warnings.add(
          "A car that stays on after its planned departure may draw its full power, which can break"
              + " the hard limit. Set "
              + Option.AFTER_END
              + " off.");
    }
  }

  private void warnOfLoss(double[] kwh, boolean hard) {
    int worst =
        IntStream.range(0, kwh.length)
            .reduce((one, other) -> kwh[other] > kwh[one] ? other : one)
            .orElseThrow();
    String loss =
        "the cars get %s kWh less than planned; %s loses most, %s kWh."
            .formatted(Numbers.plain(lostKwh), request.fleet.id(worst), Numbers.plain(kwh[worst]));
    warnings.add(
        hard
            ? "To keep the hard limit, "
                + loss
                + " The causes can be few periods, rounding to amps, and powers below 6 A."
            : "At the chargers' rated current, "
                + loss
                + " Plan with the true maximum power, as 7.36 for 32 A, or set "
                + Option.VOLTAGE
                + ".");
  }

  /** The profiles for a request. */
  public static Profiles of(ProfileRequest request) {
    return new Profiles(request);
  }

  /** Whether a charger is surely AC, and so may be told its phases. */
  @Internal
  public boolean hasPhases(Session session) {
    return supply.isSurelyAc(session);
  }

  /** How the request wants options to be named. */
  @Internal
  public Spelling spelling() {
    return request.spelling;
  }

  private static List<Piece> pieces(List<Run> runs) {
    return runs.stream()
        .map(
            run ->
                new Piece(run.start().getEpochSecond(), run.end().getEpochSecond(), run.powerKw()))
        .toList();
  }

  /** A profile for each session, in the fleet's order. */
  public List<Profile> all() {
    return Collections.unmodifiableList(all);
  }

  /** The unit of the limits. */
  public ProfileRequest.Unit unit() {
    return request.unit;
  }

  /** What a car may draw after its planned departure. */
  public ProfileRequest.AfterEnd afterEnd() {
    return request.afterEnd;
  }

  /** The fleet's greatest power in any second of the plan. */
  public double plannedPeakKw() {
    return plannedPeakKw;
  }

  /** The fleet's greatest power in any second, if each car draws all that its limit allows. */
  public double peakKw() {
    return peakKw;
  }

  /** The planned energy that the limits keep out. */
  public double lostKwh() {
    return lostKwh;
  }

  /** What was assumed, and what was lost. */
  public List<String> warnings() {
    return request.spelling.spell(warnings);
  }
}
