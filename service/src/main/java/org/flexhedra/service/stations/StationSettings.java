package org.flexhedra.service.stations;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.scheduling.charger.Supply;
import org.jspecify.annotations.Nullable;

/**
 * What an operator states of a charger. It is stored as JSON, so its fields must keep their names.
 *
 * @param maxPowerKw of each connector
 * @param circuit empty for the connection
 * @param fallbackKw what a car may draw before it has a profile of its own, as when the charger is
 *     cut off
 * @param connectors how many it has at least. More are added as the charger reports them
 * @param overrides these hold whatever the charger says that it accepts
 */
public record StationSettings(
    double maxPowerKw,
    @Nullable Phases phases,
    @Nullable Rotation rotation,
    String circuit,
    double fallbackKw,
    int connectors,
    Abilities overrides) {
  /** The names of the settings, in the API and in a table. */
  public static final List<String> FIELDS =
      List.of(
          "max_power_kw",
          "phases",
          "rotation",
          "circuit",
          "fallback_kw",
          "connectors",
          "unit",
          "max_periods",
          "relative");

  /** The highest number that a connector can have. */
  public static final int MOST_CONNECTORS = 32;

  private static final double MOST_KW = 4000;
  private static final int LONGEST_CIRCUIT = 200;

  /**
   * Reads and checks settings by their {@link #FIELDS}. A value may be given as a text, and a null
   * or blank one counts as left out.
   *
   * @param place goes before a field's name in a refusal
   */
  public static StationSettings read(Map<String, ?> fields, String place) {
    OptionValues.requireOnly(fields.keySet(), FIELDS, place);
    Given given = new Given(fields, place);
    double maxKw =
        given
            .value("max_power_kw", OptionValues::number)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        place
                            + "max_power_kw is missing. Give the most kW that one connector"
                            + " delivers."));
    given.require(
        maxKw > 0 && maxKw <= MOST_KW,
        "max_power_kw",
        "is out of range. Give the kW of one connector, up to " + Numbers.count((long) MOST_KW));
    double fallbackKw = given.value("fallback_kw", OptionValues::number).orElse(0.0);
    given.require(
        fallbackKw >= 0 && fallbackKw <= maxKw,
        "fallback_kw",
        "is out of range. Give from 0 to the max_power_kw, " + Numbers.plain(maxKw));
    int connectors = given.value("connectors", OptionValues::whole).orElse(1);
    given.require(
        connectors >= 1 && connectors <= MOST_CONNECTORS,
        "connectors",
        "is out of range. Give from 1 to " + MOST_CONNECTORS);
    String circuit = given.text("circuit").orElse("");
    given.require(
        circuit.length() <= LONGEST_CIRCUIT && circuit.chars().noneMatch(Character::isISOControl),
        "circuit",
        "cannot be a circuit's name. Give at most "
            + LONGEST_CIRCUIT
            + " characters, all printable");
    Rotation rotation =
        given
            .text("rotation")
            .map(
                text ->
                    Rotation.named(text)
                        .orElseThrow(
                            () ->
                                given.wrong(
                                    "rotation", "is no rotation. Give " + Rotation.CHOICES)))
            .orElse(null);
    Phases phases = given.value("phases", OptionValues::phases).orElse(null);
    given.require(
        phases == null || rotation == null || phases.lines() <= rotation.lines().size(),
        "rotation",
        "has too few lines for phases " + phases + ". Give a line for each phase");
    return new StationSettings(
        maxKw, phases, rotation, circuit, fallbackKw, connectors, overridesIn(given));
  }

  private static Abilities overridesIn(Given given) {
    Optional<String> unit = given.text("unit").map(text -> text.toUpperCase(Locale.ROOT));
    given.require(
        unit.stream().allMatch(Set.of("A", "W")::contains), "unit", "is no unit. Give A or W");
    Optional<Integer> periods = given.value("max_periods", OptionValues::whole);
    given.require(
        periods.stream().allMatch(count -> count >= 2 && count <= ProfileRequest.MAX_PERIODS),
        "max_periods",
        "is out of range. Give from 2 to " + ProfileRequest.MAX_PERIODS);
    Optional<String> relative = given.text("relative").map(text -> text.toLowerCase(Locale.ROOT));
    given.require(
        relative.stream().allMatch(Set.of("true", "false")::contains),
        "relative",
        "is neither true nor false. Give one of them");
    return new Abilities(
        unit.map(ProfileRequest.Unit::valueOf).orElse(null),
        periods.orElse(null),
        relative.map(Boolean::valueOf).orElse(null));
  }

  /**
   * The phases that the charger is taken to have: as stated, or else the usual ones for its power
   * and wiring.
   */
  Phases assumedPhases() {
    Phases own = phases != null ? phases : Supply.usualPhasesAt(maxPowerKw);
    return rotation == null || own.lines() <= rotation.lines().size()
        ? own
        : Phases.ofAc(rotation.lines().size()).orElseThrow();
  }

  /** The values that were given, and the words for refusing one. */
  private record Given(Map<String, ?> fields, String place) {
    <T> Optional<T> value(String name, BiFunction<Object, String, T> read) {
      return Optional.<Object>ofNullable(fields.get(name))
          .filter(value -> !value.toString().isBlank())
          .map(value -> read.apply(value, place + name));
    }

    Optional<String> text(String name) {
      return value(name, OptionValues::text).map(String::strip);
    }

    void require(boolean holds, String name, String fault) {
      if (!holds) {
        throw wrong(name, fault);
      }
    }

    InvalidInputException wrong(String name, String fault) {
      return new InvalidInputException(
          place
              + name
              + ": "
              + UserText.quote(String.valueOf(fields.get(name)))
              + " "
              + fault
              + ".");
    }
  }
}
