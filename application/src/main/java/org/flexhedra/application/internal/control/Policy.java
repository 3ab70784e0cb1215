package org.flexhedra.application.internal.control;

import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.PeakRules;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.KeptFree;
import org.flexhedra.domain.internal.control.StayGuess;
import org.flexhedra.domain.internal.methods.interior.InteriorSolver;
import org.flexhedra.domain.internal.model.cars.SessionDefaults;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;

/**
 * The standing settings by which the controller plans a live site: the goal, the limits, the
 * chargers' abilities and the defaults for cars. It never changes, and can serve several threads.
 */
public final class Policy {
  /** How far each plan looks ahead, unless the policy says otherwise. */
  public static final Duration USUAL_HORIZON = Duration.ofHours(24);

  public final PlanSettings settings;
  public final ZoneId zone;
  public final Chargers chargers;
  public final ClosedLoop loop;
  public final SessionFields sessions;
  public final KeptFree keptFree;
  public final StatedFallbacks fallbacks;
  public final SiteLimits limits;

  /** When it was set. Its peak so far holds for that month. */
  public final Instant setAt;

  /**
   * Whether a stay counts only up to the end of its last whole step, though the settings do not
   * round it.
   */
  final boolean roundsDepartures;

  // What a car at a station is taken to need, where neither its driver nor the policy says.
  private static final StayGuess USUAL_STAY = new StayGuess(Duration.ofHours(4).toSeconds(), 20);

  private final SessionDefaults defaults;
  private final Horizons horizons;
  private final Circuits circuits;
  private final Map<String, StationaryBattery> batteries = new LinkedHashMap<>();

  /** Chooses the steps of each plan. */
  @FunctionalInterface
  public interface Horizons {
    /** The steps from the one that is under way at a moment. They may follow the goal's prices. */
    Horizon at(Instant now, Goal goal);
  }

  public Policy(
      PlanSettings settings,
      Horizons horizons,
      ZoneId zone,
      Chargers chargers,
      ClosedLoop loop,
      SessionDefaults defaults,
      List<StationaryBattery> ownBatteries,
      Instant setAt) {
    this.settings = settings;
    this.defaults = defaults;
    this.horizons = horizons;
    this.zone = zone;
    this.chargers = chargers;
    this.loop = loop;
    this.setAt = setAt;
    roundsDepartures = false;
    if (settings.goal().market().reservePrice().isPresent()) {
      throw new InvalidInputException(
          Option.RESERVE_PRICE
              + " chooses how much reserve to sell, and plans that are made again and again can"
              + " only hold what is sold. Choose the amount with a plan or an offer, and give it as"
              + " "
              + Option.RESERVE
              + ".");
    }
    circuits = settings.goal().circuits();
    limits = SiteLimits.of(settings.goal());
    keptFree =
        new KeptFree(
            limits,
            loop.headroomKw(),
            chargers.stations().stream()
                .map(own -> fallbackOf(own, own.connectors() * own.fallbackKw()))
                .toList());
    fallbacks =
        new StatedFallbacks(
            settings.goal(),
            limits,
            chargers.stations().stream()
                .map(own -> fallbackOf(own, own.statedFallbackKw()))
                .toList());
    sessions =
        new SessionFields(
            defaults, loop.defaults(), new CarWiring(limits, chargers.limits().supply()), zone);
    for (StationaryBattery battery : ownBatteries) {
      if (batteries.put(battery.id(), battery) != null) {
        throw new InvalidInputException(
            Option.BATTERIES
                + " has the id "
                + UserText.quote(battery.id())
                + " twice. Give each its own.");
      }
    }
  }

  /** The site's own battery with this id, if it has one. */
  public Optional<StationaryBattery> battery(String id) {
    return Optional.ofNullable(batteries.get(id));
  }

  Collection<StationaryBattery> batteries() {
    return batteries.values();
  }

  /**
   * This policy for plans that change the step under way, though it keeps to whole steps otherwise.
   */
  Policy offWholeSteps() {
    return new Policy(this);
  }

  private Policy(Policy whole) {
    settings = whole.settings.offWholeSteps();
    roundsDepartures = true;
    zone = whole.zone;
    chargers = whole.chargers;
    loop = whole.loop;
    sessions = whole.sessions;
    keptFree = whole.keptFree;
    fallbacks = whole.fallbacks;
    limits = whole.limits;
    setAt = whole.setAt;
    defaults = whole.defaults;
    horizons = whole.horizons;
    circuits = whole.circuits;
    batteries.putAll(whole.batteries);
  }

  /**
   * This policy at a site whose chargers connect to the service itself. Their profiles count only
   * once they are confirmed, and their cars may state nothing.
   */
  public Policy withStations(List<SiteStation> stations) {
    return stations.isEmpty()
        ? this
        : new Policy(
            settings,
            horizons,
            zone,
            chargers.withStations(stations),
            new ClosedLoop(true, loop.headroomKw(), loop.defaults().or(USUAL_STAY)),
            defaults,
            List.copyOf(batteries.values()),
            setAt);
  }

  /** A station whose circuit the policy lacks still counts at the connection. */
  private KeptFree.Fallback fallbackOf(SiteStation station, double kw) {
    int circuit = Math.max(Circuits.CONNECTION, circuits.numberOf(station.circuit()));
    return new KeptFree.Fallback(
        circuit,
        limits.lineUseOf(circuit, station.phases(), station.rotation(), station.maxPowerKw()),
        kw);
  }

  /** The number of a station's circuit. {@code place} goes before the field's name in a refusal. */
  public int circuitOf(SiteStation station, String place) {
    return circuitOfStation(station.circuit(), place);
  }

  /**
   * The same for a circuit that is only named so far. Under a policy with no circuits, every name
   * means the connection.
   */
  public int circuitOfStation(String name, String place) {
    return circuits.size() == 1 ? Circuits.CONNECTION : circuitNamed(name, place);
  }

  /** The steps of a plan that is made at a moment, from the one under way. */
  public Horizon horizonAt(Instant now, Goal goal) {
    return horizons.at(now, goal);
  }

  /**
   * Refuses a horizon that is too long for limits in amperes. Discharging can be left out of a
   * plan, and those limits cannot.
   */
  public void requireFewEnoughSteps(Horizon horizon) {
    if (limits.hasLines() && NextPlan.hasTooManySteps(this, horizon)) {
      throw new InvalidInputException(
          "A plan with limits in amperes takes at most "
              + Numbers.count(InteriorSolver.MOST_STEPS)
              + " steps, and the horizon has "
              + Numbers.count(horizon.steps())
              + ". Set a longer "
              + Option.STEP
              + " or a shorter "
              + Option.HORIZON
              + ".");
    }
  }

  /** The number of a session's circuit. {@code place} goes before the field's name in a refusal. */
  public int circuitOf(Session session, String place) {
    return circuits.size() == 1
        ? Circuits.CONNECTION
        : circuitNamed(session.circuit().orElse(""), place);
  }

  /** The number of a circuit, or for an empty name that of the connection. */
  public int circuitNamed(String name, String place) {
    int circuit = circuits.numberOf(name);
    if (circuit < 0) {
      throw new InvalidInputException(
          place
              + "circuit: "
              + UserText.quote(name)
              + " is not in the policy's "
              + Option.CIRCUITS
              + ". Add it there, or "
              + (circuits.size() == 1
                  ? "leave it out for the connection"
                  : "give one of: " + UserText.shown(String.join(", ", circuits.names()), 300))
              + ".");
    }
    return circuit;
  }

  /** Refuses a car that cannot be planned under this policy. */
  public void check(Session session, String place) {
    circuitOf(session, place);
    if (batteries.containsKey(session.id())) {
      throw new InvalidInputException(
          place
              + "id: "
              + UserText.quote(session.id())
              + " is one of the policy's "
              + Option.BATTERIES
              + ". Give each its own.");
    }
    try {
      chargers.check(session);
    } catch (InvalidInputException unfit) {
      throw new InvalidInputException(
          place
              + (session.connector().orElse(1) == 0 ? "connector: " : "transaction: ")
              + unfit.message(),
          unfit);
    }
  }

  /** A second since the epoch as a message has it: in the site's zone, and to the minute. */
  public String minuteOf(long second) {
    return Times.local(Instant.ofEpochSecond(second).truncatedTo(ChronoUnit.MINUTES), zone);
  }

  /** The peak that it states for the month of a time, which is 0 in any but its first. */
  public double peakSoFarKw(Instant time) {
    return YearMonth.from(setAt.atZone(zone)).equals(YearMonth.from(time.atZone(zone)))
        ? settings.goal().peakSoFarKw().orElse(0)
        : 0;
  }

  /** The peak that it states for a demand charge in a period, which is 0 in any but its first. */
  public double peakSoFarKw(PeakRules.Rule rule, Interval period) {
    return setAt.isBefore(period.start()) || !setAt.isBefore(period.end()) ? 0 : rule.soFarKw();
  }
}
