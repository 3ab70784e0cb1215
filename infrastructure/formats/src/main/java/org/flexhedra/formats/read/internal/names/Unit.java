package org.flexhedra.formats.read.internal.names;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A unit of energy, power or price, as far as it is known.
 *
 * @param energy Wh, kWh, MWh or GWh, or empty; in a price, what it is per
 * @param power W, kW, MW or GW; A, 1xA or 3xA for a current; or empty
 * @param money whether it counts money, and in what
 * @param currency the ISO code, or empty
 */
public record Unit(String energy, String power, Money money, String currency) {
  /** Nothing is known. */
  public static final Unit NONE = new Unit("", "", Money.NONE, "");

  /** The unit of energy in a plan. */
  public static final Unit KWH = new Unit("kWh", "", Money.NONE, "");

  /** The unit of power in a plan. */
  public static final Unit KW = new Unit("", "kW", Money.NONE, "");

  /** A current, on phases that are not stated. */
  public static final Unit AMPERES = new Unit("", "A", Money.NONE, "");

  /** How a unit counts money. */
  public enum Money {
    /** It does not say. */
    NONE,
    /** In euros, pounds or crowns. */
    MAIN,
    /** In cents, pence or øre. */
    HUNDREDTHS
  }

  /** The unit that a text names, or null if it says anything else. */
  public static @Nullable Unit parse(String text) {
    if (List.of("A", "1xA", "3xA").contains(text)) {
      return new Unit("", text, Money.NONE, "");
    }
    ColumnName name = new ColumnName(text);
    Unit unit = text.equalsIgnoreCase("p") ? ofWords(List.of("pence")) : name.unit();
    boolean isAllUnit =
        name.hasOnly(ColumnMeaning.MEASURE, ColumnMeaning.MONEY) && name.strangeUnit().isEmpty();
    return isAllUnit && !unit.isUnknown() ? unit : null;
  }

  static Unit ofWords(List<String> words) {
    String energy = "";
    String power = "";
    Money money = Money.NONE;
    String currency = "";
    for (int index = 0; index < words.size(); index++) {
      String word = words.get(index);
      if (Vocabulary.meanings(word).contains(ColumnMeaning.MEASURE)) {
        boolean isEnergy = word.endsWith("h") || word.endsWith("hr") || word.endsWith("hours");
        energy = isEnergy ? symbol(word) + "h" : energy;
        power = isEnergy ? power : symbol(word);
      } else if (isMoney(words, index)) {
        boolean hundredths = isHundredth(word) || money == Money.HUNDREDTHS;
        money = hundredths ? Money.HUNDREDTHS : Money.MAIN;
        currency = currency.isEmpty() ? currency(word) : currency;
      }
    }
    return new Unit(energy, power, money, currency);
  }

  /** Whether nothing is known. */
  public boolean isUnknown() {
    return !isPrice() && energy.isEmpty() && power.isEmpty();
  }

  /** Whether it counts money. */
  public boolean isPrice() {
    return money != Money.NONE;
  }

  /** Whether it is one of energy alone. */
  public boolean isEnergy() {
    return !isPrice() && !energy.isEmpty() && power.isEmpty();
  }

  /** Whether it is one of power alone. */
  public boolean isPower() {
    return !isPrice() && energy.isEmpty() && !power.isEmpty() && !isCurrent();
  }

  /** Whether it is amperes. */
  public boolean isCurrent() {
    return power.endsWith("A");
  }

  /** The phases on which a current flows, or 0 if the unit does not say. */
  public int phases() {
    return power.endsWith("xA") ? power.charAt(0) - '0' : 0;
  }

  /** This unit, with what it does not say taken from another. */
  public Unit or(Unit other) {
    boolean measured = !energy.isEmpty() || !power.isEmpty();
    return new Unit(
        measured ? energy : other.energy,
        measured ? power : other.power,
        isPrice() ? money : other.money,
        currency.isEmpty() ? other.currency : currency);
  }

  /** The power of ten that turns an energy or a power into kWh or kW. */
  public int exponent() {
    return exponentOf(energy) + exponentOf(power);
  }

  /** The power of ten that turns a price into the main currency unit per kWh, and per kW. */
  public int priceExponent() {
    return (money == Money.HUNDREDTHS ? -2 : 0) - exponent();
  }

  /** The unit as a price, in words. */
  public String asPrice() {
    String coin = currency;
    if (money == Money.HUNDREDTHS) {
      coin = currency.equals("GBP") ? "pence" : (currency + " cents").strip();
    }
    return (coin + " per " + energy + (power.isEmpty() ? "" : " per " + power)).strip();
  }

  /** The unit as an energy or a power. */
  public String asMeasure() {
    return energy + power;
  }

  private static int exponentOf(String symbol) {
    return symbol.isEmpty() || symbol.endsWith("A")
        ? 0
        : 3 * ("WkMG".indexOf(symbol.charAt(0)) - 1);
  }

  private static String symbol(String word) {
    return switch (word.charAt(0)) {
      case 'k' -> "kW";
      case 'm' -> "MW";
      case 'g' -> "GW";
      default -> "W";
    };
  }

  // A lone p or c is a coin only before an energy or a currency: P (kW) is a power.
  private static boolean isMoney(List<String> words, int index) {
    String word = words.get(index);
    String next = index + 1 < words.size() ? words.get(index + 1) : "";
    return Vocabulary.meanings(word).contains(ColumnMeaning.MONEY)
        && (!(word.equals("p") || word.equals("c"))
            || next.equals("per")
            || next.equals("kwh")
            || (word.equals("c") && Vocabulary.meanings(next).contains(ColumnMeaning.MONEY)));
  }

  private static boolean isHundredth(String word) {
    return word.startsWith("cent")
        || List.of(
                "p", "pence", "penny", "ct", "cts", "c", "¢", "ore", "oere", "rp", "rappen", "snt",
                "gbx")
            .contains(word);
  }

  private static String currency(String word) {
    return switch (word) {
      case "€", "euro", "euros", "ct", "snt" -> "EUR";
      case "£", "p", "pence", "penny", "gbx" -> "GBP";
      case "yen" -> "JPY";
      case "rmb" -> "CNY";
      case "₹" -> "INR";
      case "zl" -> "PLN";
      case "ft" -> "HUF";
      case "kc" -> "CZK";
      case "lei" -> "RON";
      case "¥" -> "";
      case "$" -> "USD";
      case "rp", "rappen" -> "CHF";
      default -> (word.equals("kr") || isHundredth(word)) ? "" : word.toUpperCase(Locale.ROOT);
    };
  }
}
