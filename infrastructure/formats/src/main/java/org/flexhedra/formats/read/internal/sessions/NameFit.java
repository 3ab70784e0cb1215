package org.flexhedra.formats.read.internal.sessions;

import java.util.List;
import java.util.Set;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Concept;
import org.flexhedra.formats.read.internal.names.Unit;

/**
 * How well a column's name fits a session's energy or power. The fewer words a name adds, the
 * better it fits, so a near miss never beats a plain name.
 */
enum NameFit {
  /** It is something else. */
  NONE,
  /** It has a word that is not known, or that may change its meaning. */
  DOUBTFUL,
  /** It stands in where there is nothing better: the energy that was asked for, or a current. */
  STAND_IN,
  /** Every word is true of the wanted quantity. */
  UNDERSTOOD,
  /** It is the quantity and its unit, and nothing else. */
  PLAIN,
  /** It is the column of the plain form. */
  EXACT;

  private static final Concept[] ENERGY_WORDS = {
    Concept.ENERGY,
    Concept.MEASURE,
    Concept.OTHER_MEASURE,
    Concept.MAX,
    Concept.MIN,
    Concept.DELIVERED,
    Concept.REQUESTED,
    Concept.TOTAL,
    Concept.SESSION,
    Concept.TRANSACTION,
    Concept.CHARGING,
    Concept.VEHICLE,
    Concept.STATION,
    Concept.CONNECTOR,
    Concept.NEUTRAL,
    Concept.VALUE
  };
  private static final Concept[] POWER_WORDS = {
    Concept.POWER,
    Concept.MEASURE,
    Concept.OTHER_MEASURE,
    Concept.MAX,
    Concept.MIN,
    Concept.DELIVERED,
    Concept.REQUESTED,
    Concept.SESSION,
    Concept.CHARGING,
    Concept.VEHICLE,
    Concept.STATION,
    Concept.CONNECTOR,
    Concept.NEUTRAL,
    Concept.LIMIT,
    Concept.CAPACITY,
    Concept.PRICE, // As in "charge rate".
    Concept.CURRENT,
    Concept.PHASES
  };
  private static final Set<String> PREPOSITIONS = Set.of("to", "from");
  private static final Set<String> EXACT_KEYS =
      Set.of("energykwh", "minenergykwh", "maxpowerkw", "minpowerkw");

  /** The fit of a name to one of the four fields of energy and power. */
  static NameFit of(Field field, ColumnName name) {
    boolean isLeast = field == Field.MIN_ENERGY || field == Field.MIN_POWER;
    boolean isEnergy = field.planUnit().isEnergy();
    if (name.has(Concept.MIN) != isLeast || !(isEnergy ? isEnergy(name) : isPower(name))) {
      return NONE;
    }
    if (EXACT_KEYS.contains(ColumnName.key(name.text()))) {
      return EXACT;
    }
    if (!doubtfulWords(field, name).isEmpty()) {
      return DOUBTFUL;
    }
    if (name.unit().isCurrent()
        || (name.has(Concept.REQUESTED) && !name.has(Concept.POWER) && !isLeast)) {
      return STAND_IN;
    }
    boolean isPlain =
        name.hasOnly(
            Concept.ENERGY,
            Concept.POWER,
            Concept.MEASURE,
            Concept.OTHER_MEASURE,
            Concept.MIN,
            isEnergy ? Concept.ENERGY : Concept.MAX);
    return isPlain && !(name.has(Concept.RATING) && !isEnergy) ? PLAIN : UNDERSTOOD;
  }

  /** The words that keep a name from being understood as a field. */
  static List<String> doubtfulWords(Field field, ColumnName name) {
    return name.wordsOtherThan(field.planUnit().isEnergy() ? ENERGY_WORDS : POWER_WORDS).stream()
        .filter(word -> !PREPOSITIONS.contains(word))
        .toList();
  }

  /** Whether a name is that of an energy which a car may have taken. */
  static boolean isEnergy(ColumnName name) {
    Unit unit = name.unit();
    return (unit.isEnergy() || (unit.isUnknown() && name.has(Concept.ENERGY)))
        && !name.has(Concept.METER, Concept.CAPACITY, Concept.LIMIT, Concept.RATING)
        && isOfTheCar(name);
  }

  private static boolean isPower(ColumnName name) {
    Unit unit = name.unit();
    boolean named =
        name.has(Concept.POWER) && (name.has(Concept.MAX, Concept.MIN) || name.unknownWords() == 0);
    return (unit.isPower() || unit.isCurrent() || (unit.isUnknown() && named))
        && !name.has(Concept.ENERGY, Concept.VOLTAGE, Concept.METER)
        && (!name.has(Concept.PRESENT) || name.has(Concept.MAX, Concept.MIN, Concept.LIMIT))
        && isOfTheCar(name);
  }

  private static boolean isOfTheCar(ColumnName name) {
    return !name.has(
            Concept.DECOY,
            Concept.DURATION,
            Concept.TIME,
            Concept.ID,
            Concept.GENERATION,
            Concept.OUTFLOW,
            Concept.ELSEWHERE,
            Concept.LONG_TERM,
            Concept.STATE_OF_CHARGE,
            Concept.EFFICIENCY,
            Concept.BASE_LOAD,
            Concept.REACTIVE,
            Concept.AMBIENT)
        && (!name.has(Concept.PRICE) || name.unit().isPower());
  }
}
