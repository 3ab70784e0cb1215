package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.BatteryLevels;
import org.flexhedra.domain.internal.control.StayGuess;
import org.flexhedra.domain.internal.model.cars.SessionDefaults;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * Builds the {@link Session} that the planner needs from the name-value pairs that were reported
 * for a car at a live site, and turns a session back into such pairs. It fills in missing values
 * from the site's defaults, and refuses values that make no valid session.
 */
public final class SessionFields {
  private static final String SOC = Detail.SOC.column();
  private static final String BATTERY = Detail.BATTERY_KWH.column();
  private static final String TRIP = Detail.TRIP_KWH.column();
  private static final String CURVE = Detail.CURVE.column();

  private final SessionDefaults defaults;
  private final StayGuess unstated;
  private final CarWiring wiring;
  private final ZoneId zone;

  /**
   * {@code unstated} serves a car that states no departure or energy. Refusals show times in the
   * zone.
   */
  public SessionFields(
      SessionDefaults defaults, StayGuess unstated, CarWiring wiring, ZoneId zone) {
    this.wiring = wiring;
    this.defaults = defaults;
    this.unstated = unstated;
    this.zone = zone;
  }

  static Map<String, String> of(Session session) {
    Map<String, String> fields = new TreeMap<>();
    fields.put(EventField.ARRIVAL, session.arrival().toString());
    fields.put(EventField.DEPARTURE, session.departure().toString());
    fields.put(EventField.MAX_POWER, Double.toString(session.maxPowerKw()));
    if (session.detail(Detail.TARGET_SOC).isEmpty() && !BatteryLevels.hasTrip(session)) {
      fields.put(EventField.ENERGY, Double.toString(session.energyKwh()));
      if (session.minEnergyKwh() < session.energyKwh()) {
        fields.put(EventField.MIN_ENERGY, Double.toString(session.minEnergyKwh()));
      }
    }
    if (!Double.isNaN(session.statedMinPowerKw())) {
      fields.put(EventField.MIN_POWER, Double.toString(session.statedMinPowerKw()));
    }
    Stream.of(Detail.values())
        .forEach(
            detail ->
                session
                    .detail(detail)
                    .ifPresent(value -> fields.put(detail.column(), value.toString())));
    return fields;
  }

  /** Refuses a value that no session could have, with a phrase. */
  public static void check(String name, Object value) {
    if (Set.of(EventField.CHARGE_NOW, EventField.REMOVED).contains(name)
        && !Set.of("true", "false").contains(value.toString())) {
      throw new InvalidInputException(
          UserText.quote(value.toString()) + " is neither true nor false");
    }
    if (name.equals(EventField.STATUS)
        && !Set.of("ok", "offline", "refusing", "full").contains(value.toString())) {
      throw new InvalidInputException(
          UserText.quote(value.toString()) + " is not ok, offline, refusing or full");
    }
    if (value instanceof Integer number && number < 0 && !name.equals(Detail.PRIORITY.column())) {
      throw new InvalidInputException(name + " " + number + " is negative");
    }
    if (name.equals(EventField.SOC_NOW)
        && value instanceof Double percent
        && (percent < 0 || percent > 100)) {
      throw new InvalidInputException(
          Numbers.plain(percent) + " is not a percentage from 0 to 100");
    }
    if (value instanceof Double number) {
      // A car that discharges may have given more than it took.
      if (Math.abs(number) > Session.MAX_QUANTITY
          || (number < 0
              && !Set.of(EventField.CHARGED, EventField.POWER, EventField.CHANGE).contains(name))) {
        throw new InvalidInputException(
            Numbers.plain(number)
                + (Set.of(EventField.POWER, EventField.CHANGE).contains(name)
                    ? " is not within 1e9"
                    : " is not from 0 to 1e9"));
      }
      Map<String, Double> battery = new HashMap<>(Map.of(BATTERY, 1.0));
      battery.put(name, number);
      batteryOf(battery);
    }
  }

  /** A session that was uploaded, with the defaults. */
  public Session withDefaults(Session session) {
    return defaults.apply(session);
  }

  /**
   * The session that some fields describe.
   *
   * @param place goes before a field's name in a refusal
   */
  public Session session(String id, Map<String, String> fields, String place) {
    Map<String, Double> numbers = numbersOf(fields);
    Session.Builder session = stay(id, fields, place);
    session
        .maxPowerKw(
            Optional.ofNullable(numbers.get(EventField.MAX_POWER))
                .filter(kw -> kw != 0)
                .orElse(defaults.maxPowerKw()))
        .statedMinPowerKw(numbers.getOrDefault(EventField.MIN_POWER, Double.NaN));
    require(
        fields.containsKey(EventField.MAX_POWER) || defaults.maxPowerKw() > 0,
        place
            + EventField.MAX_POWER
            + " is missing. Give it, or set "
            + Option.MAX_POWER
            + " in the policy.");
    for (Detail detail : Detail.values()) {
      if (detail.type() != Detail.Type.NUMBER
          && !fields.getOrDefault(detail.column(), "").isEmpty()) {
        session.detail(detail, detail.type().parse(fields.getOrDefault(detail.column(), "")));
      }
    }
    return defaults.apply(wiring.completed(withEnergy(session, fields, numbers, place).build()));
  }

  private Session.Builder stay(String id, Map<String, String> fields, String place) {
    String leaving =
        fields.containsKey(EventField.DEPARTURE)
            ? EventField.DEPARTURE
            : Detail.STATED_DEPARTURE.column();
    Instant arrival = Instant.parse(fields.getOrDefault(EventField.ARRIVAL, ""));
    Instant departure =
        fields.containsKey(leaving)
            ? Instant.parse(fields.getOrDefault(leaving, ""))
            : guessedDeparture(fields, arrival, place);
    if (!departure.isAfter(arrival)) {
      throw new InvalidInputException(
          new Part.Place(place + leaving)
              + ": "
              + Times.local(departure, zone)
              + " is not after the arrival, "
              + Times.local(arrival, zone)
              + ". Correct one of them. Times are in "
              + Names.ofZone(zone)
              + ".");
    }
    return Session.builder(id).arrival(arrival).departure(departure);
  }

  private Instant guessedDeparture(Map<String, String> fields, Instant arrival, String place) {
    Optional<Instant> guessed =
        Optional.ofNullable(fields.get(EventField.GUESSED_DEPARTURE)).map(Instant::parse);
    require(
        guessed.isPresent() || unstated.staySeconds() > 0,
        place
            + EventField.DEPARTURE
            + " is missing. Give the time at which the car is to leave, or a stay in the policy's "
            + Option.DEFAULTS
            + ".");
    // The arrival may have been corrected since the guess.
    return guessed
        .filter(arrival::isBefore)
        .orElse(arrival.plusSeconds(Math.max(1, unstated.staySeconds())));
  }

  /**
   * The guess of a car's energy, within what its battery holds and no less than its stated minimum.
   */
  private double guessedKwh(Map<String, Double> numbers, @Nullable Battery battery, String place) {
    double kwh = numbers.getOrDefault(EventField.GUESSED_ENERGY, unstated.energyKwh());
    require(
        !Double.isNaN(kwh),
        place
            + EventField.ENERGY
            + " is missing. Give it, or battery_kwh, soc and target_soc, or an energy_kwh in the"
            + " policy's "
            + Option.DEFAULTS
            + ".");
    double roomKwh =
        battery == null
            ? kwh
            : battery.capacityKwh()
                * Math.max(0, battery.maxSoc() - battery.soc())
                / battery.efficiencyPercent();
    return Math.max(numbers.getOrDefault(EventField.MIN_ENERGY, 0.0), Math.min(kwh, roomKwh));
  }

  /** Whether some fields leave the car's energy to be guessed. */
  boolean lacksEnergy(Map<String, String> fields) {
    boolean hasBattery = fields.containsKey(BATTERY) && fields.containsKey(SOC);
    return !fields.containsKey(EventField.ENERGY)
        && !fields.containsKey(TRIP)
        && !(hasBattery && givesEnergy(defaults.batteries().ofCar(batteryOf(numbersOf(fields)))));
  }

  private static boolean givesEnergy(Battery battery) {
    return battery.maxDischargeKw() > 0 || battery.targetSoc().isPresent();
  }

  /**
   * The battery that some fields describe, with the defaults. A vehicle's may lack its state of
   * charge.
   */
  private @Nullable Battery batteryIn(
      Map<String, String> fields, Map<String, Double> numbers, String place) {
    boolean hasTrip = numbers.containsKey(TRIP);
    require(
        !hasTrip
            || (numbers.containsKey(BATTERY)
                && !fields.getOrDefault(Detail.VEHICLE.column(), "").isEmpty()),
        place + TRIP + " needs vehicle and battery_kwh. Give both.");
    boolean isKnown = numbers.containsKey(BATTERY) && (hasTrip || numbers.containsKey(SOC));
    // A charger's first soc_now completes a battery.
    require(
        isKnown
            || !fields.containsKey(CURVE)
            || (numbers.containsKey(BATTERY) && numbers.containsKey(EventField.SOC_NOW)),
        place + CURVE + " needs battery_kwh and soc. Give both.");
    if (!isKnown) {
      return null;
    }
    Battery.Builder battery = batteryOf(numbers).toBuilder();
    Optional.ofNullable(fields.get(CURVE)).ifPresent(battery::curve);
    return defaults.batteries().ofCar(battery.build());
  }

  private static Map<String, Double> numbersOf(Map<String, String> fields) {
    Map<String, Double> numbers = new HashMap<>();
    Stream.concat(
            EventField.ALL.stream()
                .filter(field -> field.type() == Detail.Type.NUMBER)
                .map(EventField::name),
            Stream.of(EventField.GUESSED_ENERGY))
        .filter(fields::containsKey)
        .forEach(name -> numbers.put(name, Double.valueOf(fields.getOrDefault(name, ""))));
    return numbers;
  }

  private Session.Builder withEnergy(
      Session.Builder session,
      Map<String, String> fields,
      Map<String, Double> numbers,
      String place) {
    Double energyKwh = numbers.get(EventField.ENERGY);
    Battery battery = batteryIn(fields, numbers, place);
    if (battery != null && numbers.containsKey(TRIP)) {
      return session
          .battery(battery)
          .detail(Detail.SOC, numbers.get(SOC))
          .detail(Detail.TRIP_KWH, numbers.get(TRIP));
    }
    require(
        battery != null || numbers.getOrDefault(Detail.MAX_DISCHARGE_KW.column(), 0.0) == 0,
        place + Detail.MAX_DISCHARGE_KW.column() + " needs battery_kwh and soc. Give both.");
    if (energyKwh == null && (battery == null || !givesEnergy(battery))) {
      energyKwh = guessedKwh(numbers, battery, place);
    }
    if (battery != null) {
      session.battery(battery);
    }
    if (energyKwh != null) {
      double leastKwh = numbers.getOrDefault(EventField.MIN_ENERGY, energyKwh);
      if (leastKwh > energyKwh) {
        throw new InvalidInputException(
            new Part.Place(place + EventField.MIN_ENERGY)
                + ": "
                + Numbers.plain(leastKwh)
                + " is above "
                + EventField.ENERGY
                + ", "
                + Numbers.plain(energyKwh)
                + ". Correct one of them.");
      }
      session.energyKwh(energyKwh).minEnergyKwh(leastKwh);
    }
    return session;
  }

  private static void require(boolean holds, String refusal) {
    if (!holds) {
      throw new InvalidInputException(refusal);
    }
  }

  /** The battery among some numbers, by the names of their fields. */
  public static Battery batteryOf(Map<String, Double> numbers) {
    Battery.Builder battery =
        Battery.builder(numbers.getOrDefault("battery_kwh", 0.0), numbers.getOrDefault("soc", 0.0));
    Optional.ofNullable(numbers.get("target_soc")).ifPresent(battery::targetSoc);
    Optional.ofNullable(numbers.get("min_soc")).ifPresent(battery::minSoc);
    Optional.ofNullable(numbers.get("max_soc")).ifPresent(battery::maxSoc);
    Optional.ofNullable(numbers.get("max_discharge_kw")).ifPresent(battery::maxDischargeKw);
    Optional.ofNullable(numbers.get("efficiency")).ifPresent(battery::efficiencyPercent);
    Optional.ofNullable(numbers.get("wear_per_kwh")).ifPresent(battery::wearPerKwh);
    return battery.build();
  }
}
