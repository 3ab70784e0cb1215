package org.flexhedra.formats.read.internal.sessions;

import java.util.List;
import java.util.Set;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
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

  private static final ColumnMeaning[] ENERGY_WORDS = {
    ColumnMeaning.ENERGY,
    ColumnMeaning.MEASURE,
    ColumnMeaning.OTHER_MEASURE,
    ColumnMeaning.MAX,
    ColumnMeaning.MIN,
    ColumnMeaning.DELIVERED,
    ColumnMeaning.REQUESTED,
    ColumnMeaning.TOTAL,
    ColumnMeaning.SESSION,
    ColumnMeaning.TRANSACTION,
    ColumnMeaning.CHARGING,
    ColumnMeaning.VEHICLE,
    ColumnMeaning.STATION,
    ColumnMeaning.CONNECTOR,
    ColumnMeaning.NEUTRAL,
    ColumnMeaning.VALUE
  };
  private static final ColumnMeaning[] POWER_WORDS = {
    ColumnMeaning.POWER,
    ColumnMeaning.MEASURE,
    ColumnMeaning.OTHER_MEASURE,
    ColumnMeaning.MAX,
    ColumnMeaning.MIN,
    ColumnMeaning.DELIVERED,
    ColumnMeaning.REQUESTED,
    ColumnMeaning.SESSION,
    ColumnMeaning.CHARGING,
    ColumnMeaning.VEHICLE,
    ColumnMeaning.STATION,
    ColumnMeaning.CONNECTOR,
    ColumnMeaning.NEUTRAL,
    ColumnMeaning.LIMIT,
    ColumnMeaning.CAPACITY,
    ColumnMeaning.PRICE, // As in "charge rate".
    ColumnMeaning.CURRENT,
    ColumnMeaning.PHASES
  };
  private static final Set<String> PREPOSITIONS = Set.of("to", "from");
  private static final Set<String> EXACT_KEYS =
      Set.of("energykwh", "minenergykwh", "maxpowerkw", "minpowerkw");

  /** The fit of a name to one of the four fields of energy and power. */
  static NameFit of(Field field, ColumnName name) {
    boolean isLeast = field == Field.MIN_ENERGY || field == Field.MIN_POWER;
    boolean isEnergy = field.planUnit().isEnergy();
    if (name.has(ColumnMeaning.MIN) != isLeast || !(isEnergy ? isEnergy(name) : isPower(name))) {
      return NONE;
    }
    if (EXACT_KEYS.contains(ColumnName.key(name.text()))) {
      return EXACT;
    }
    if (!doubtfulWords(field, name).isEmpty()) {
      return DOUBTFUL;
    }
    if (name.unit().isCurrent()
        || (name.has(ColumnMeaning.REQUESTED) && !name.has(ColumnMeaning.POWER) && !isLeast)) {
      return STAND_IN;
    }
    boolean isPlain =
        name.hasOnly(
            ColumnMeaning.ENERGY,
            ColumnMeaning.POWER,
            ColumnMeaning.MEASURE,
            ColumnMeaning.OTHER_MEASURE,
            ColumnMeaning.MIN,
            isEnergy ? ColumnMeaning.ENERGY : ColumnMeaning.MAX);
    return isPlain && !(name.has(ColumnMeaning.RATING) && !isEnergy) ? PLAIN : UNDERSTOOD;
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
    return (unit.isEnergy() || (unit.isUnknown() && name.has(ColumnMeaning.ENERGY)))
        && !name.has(
            ColumnMeaning.METER, ColumnMeaning.CAPACITY, ColumnMeaning.LIMIT, ColumnMeaning.RATING)
        && isOfTheCar(name);
  }

  private static boolean isPower(ColumnName name) {
    Unit unit = name.unit();
    boolean named =
        name.has(ColumnMeaning.POWER)
            && (name.has(ColumnMeaning.MAX, ColumnMeaning.MIN) || name.unknownWords() == 0);
    return (unit.isPower() || unit.isCurrent() || (unit.isUnknown() && named))
        && !name.has(ColumnMeaning.ENERGY, ColumnMeaning.VOLTAGE, ColumnMeaning.METER)
        && (!name.has(ColumnMeaning.PRESENT)
            || name.has(ColumnMeaning.MAX, ColumnMeaning.MIN, ColumnMeaning.LIMIT))
        && isOfTheCar(name);
  }

  private static boolean isOfTheCar(ColumnName name) {
    return !name.has(
            ColumnMeaning.DECOY,
            ColumnMeaning.DURATION,
            ColumnMeaning.TIME,
            ColumnMeaning.ID,
            ColumnMeaning.GENERATION,
            ColumnMeaning.OUTFLOW,
            ColumnMeaning.ELSEWHERE,
            ColumnMeaning.LONG_TERM,
            ColumnMeaning.STATE_OF_CHARGE,
            ColumnMeaning.EFFICIENCY,
            ColumnMeaning.BASE_LOAD,
            ColumnMeaning.REACTIVE,
            ColumnMeaning.AMBIENT)
        && (!name.has(ColumnMeaning.PRICE) || name.unit().isPower());
  }
}
