package org.flexhedra.application;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.charger.Limits;
import org.flexhedra.domain.internal.charger.Relayout;
import org.flexhedra.domain.internal.fuse.Piece;
import org.flexhedra.domain.schedule.Run;

/**
 * The limits that make chargers follow a plan. Rounding and a cap on periods leave no car short,
 * and may lift the peak. Under a hard limit they never lift it, and may cost energy.
 */
public final class Profiles {
  private static final double LEAST_AMPS = 6;
  private static final double MOST_KW_ON_ONE_PHASE = 7.4;
  // 32 A and 63 A on three phases. Between them a charger may be AC or DC; above, it is DC.
  private static final double MOST_KW_OF_USUAL_AC = 23.1;
  private static final double MOST_KW_OF_AC = 44;
  // A charger of 32 A is sold as 7.4 kW, which at 230 V would be 32.2 A.
  private static final double ROUNDING_OF_A_RATING = 1.01;

  private final ProfileRequest request;
  private final List<Profile> all = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final double plannedPeakKw;
  private final double peakKw;
  private double lostKwh;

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
    List<List<Piece>> planned =
        IntStream.range(0, fleet.size()).mapToObj(car -> pieces(request.runs.apply(car))).toList();
    List<List<Piece>> runs = hard ? atLeastSixAmps(planned) : planned;
    double mostLostKwh = 0;
    String worstOff = "";
    List<List<Piece>> drawn = new ArrayList<>();
    for (int car = 0; car < fleet.size(); car++) {
      Session session = fleet.session(car);
      Limits limits = limitsOf(session, request.maxPeriods);
      List<Piece> sent = sent(session, runs.get(car), hard);
      all.add(
          new Profile(
              session,
              phasesOf(session),
              sent.stream()
                  .map(
                      piece ->
                          new Period(
                              piece.start() - session.arrival().getEpochSecond(),
                              Math.round(piece.kw() / tenthKw(session)) / 10.0))
                  .toList()));
      drawn.add(
          sent.stream()
              .map(piece -> new Piece(piece.start(), piece.end(), limits.drawnKw(piece.kw())))
              .toList());
      double missingKwh = kwh(planned.get(car)) - kwh(drawn.get(car));
      lostKwh += missingKwh > 1e-6 ? missingKwh : 0;
      if (missingKwh > mostLostKwh) {
        mostLostKwh = missingKwh;
        worstOff = session.id();
      }
    }
    plannedPeakKw = peakKw(planned);
    peakKw = peakKw(drawn);
    long guessed =
        request.phases > 0
            ? 0
            : all.stream()
                .filter(
                    profile ->
                        profile.session.phases().isEmpty()
                            && !isDirectCurrent(profile.session)
                            && (request.unit == ProfileRequest.Unit.A
                                || hasPhases(profile.session)))
                .count();
    if (guessed > 0) {
      warnings.add(
          "Sessions that state no phases: "
              + Numbers.count(guessed)
              + ". Cars above 7.4 kW are taken to have three and the others one, at "
              + Numbers.plain(request.volts)
              + " V. Add a phases column, or --phases.");
    }
    if (request.unit == ProfileRequest.Unit.A
        && all.stream().anyMatch(profile -> isDirectCurrent(profile.session))) {
      warnings.add(
          "Sessions above 44 kW that state no phases are taken to be DC, where amperes depend on"
              + " the battery's voltage. Their limits assume "
              + Numbers.plain(3 * request.volts)
              + " V. Use --unit W for them.");
    }
    if (hard && request.afterEnd == ProfileRequest.AfterEnd.FULL) {
      warnings.add(
          "A car that stays on after its planned departure may draw its full power, which can break"
              + " the hard limit. Set --after-end off.");
    }
    if (lostKwh > 1e-3 && !hard) {
      warnings.add(
          "At the chargers' rated current, the cars get "
              + Numbers.plain(lostKwh)
              + " kWh less than planned; "
              + worstOff
              + " loses most, "
              + Numbers.plain(mostLostKwh)
              + " kWh. Plan with the true maximum power, as 7.36 for 32 A, or set --voltage.");
    } else if (lostKwh > 1e-3) {
      warnings.add(
          "To keep the hard limit, the cars get "
              + Numbers.plain(lostKwh)
              + " kWh less than planned; "
              + worstOff
              + " loses most, "
              + Numbers.plain(mostLostKwh)
              + " kWh. The causes can be few periods, rounding to amps, and powers below 6 A.");
    }
  }

  /** The profiles for a request. */
  public static Profiles of(ProfileRequest request) {
    return new Profiles(request);
  }

  private List<List<Piece>> atLeastSixAmps(List<List<Piece>> planned) {
    Fleet.Builder raised = Fleet.builder();
    boolean anyBelow = false;
    for (int car = 0; car < planned.size(); car++) {
      Session session = request.fleet.session(car);
      Session own =
          session.toBuilder().minPowerKw(limitsOf(session, request.maxPeriods).leastKw()).build();
      anyBelow |= planned.get(car).stream().anyMatch(run -> run.kw() < own.minPowerKw() - 1e-6);
      raised.add(own);
    }
    return anyBelow ? Relayout.within(pieces(request.hardRoom), raised.build(), planned) : planned;
  }

  private List<Piece> sent(Session session, List<Piece> runs, boolean hard) {
    List<Piece> sent = List.of();
    for (int periods = request.maxPeriods;
        sent.isEmpty() || sent.size() > request.maxPeriods;
        periods--) {
      Limits limits = limitsOf(session, periods);
      sent = new ArrayList<>(hard ? limits.keepingPower(runs) : limits.keepingEnergy(runs));
      Piece last = sent.get(sent.size() - 1);
      if (request.afterEnd == ProfileRequest.AfterEnd.OFF && last.kw() > 0) {
        sent.add(new Piece(last.end(), last.end(), 0));
      }
    }
    return sent;
  }

  private static boolean isDirectCurrent(Session session) {
    return session.phases().isEmpty() && session.maxPowerKw() > MOST_KW_OF_AC;
  }

  /** Whether a charger is surely AC, and so may be told its phases. */
  @Internal
  public boolean hasPhases(Session session) {
    return session.phases().isPresent()
        || session.maxPowerKw() <= (request.phases > 0 ? MOST_KW_OF_AC : MOST_KW_OF_USUAL_AC);
  }

  private int phasesOf(Session session) {
    return session
        .phases()
        .orElse(
            request.phases > 0 && !isDirectCurrent(session)
                ? request.phases
                : session.maxPowerKw() > MOST_KW_ON_ONE_PHASE ? 3 : 1);
  }

  private double kwPerAmp(Session session) {
    return request.volts * phasesOf(session) / 1000;
  }

  private double tenthKw(Session session) {
    return (request.unit == ProfileRequest.Unit.A ? kwPerAmp(session) : 0.001) / 10;
  }

  private Limits limitsOf(Session session, int periods) {
    double ratedKw =
        Math.floor(session.maxPowerKw() / kwPerAmp(session) + 1e-9) * kwPerAmp(session);
    boolean isRoundedUp =
        request.unit == ProfileRequest.Unit.A
            && session.maxPowerKw() <= ROUNDING_OF_A_RATING * ratedKw;
    double maxKw = isRoundedUp ? Math.min(ratedKw, session.maxPowerKw()) : session.maxPowerKw();
    // The usual ratings are sold by their power at 230 V, and carry no more at a lower voltage.
    double ampsAt230 = session.maxPowerKw() / (0.23 * phasesOf(session));
    for (int amps : new int[] {16, 32, 63}) {
      if (request.unit == ProfileRequest.Unit.A
          && ampsAt230 >= amps / ROUNDING_OF_A_RATING
          && ampsAt230 <= amps * ROUNDING_OF_A_RATING) {
        maxKw = Math.min(maxKw, amps * kwPerAmp(session));
      }
    }
    return new Limits(
        session,
        tenthKw(session),
        Math.max(Math.min(session.minPowerKw(), maxKw), LEAST_AMPS * kwPerAmp(session)),
        maxKw,
        periods);
  }

  private static List<Piece> pieces(List<Run> runs) {
    return runs.stream()
        .map(
            run ->
                new Piece(run.start().getEpochSecond(), run.end().getEpochSecond(), run.powerKw()))
        .toList();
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
    return List.copyOf(warnings);
  }
}
