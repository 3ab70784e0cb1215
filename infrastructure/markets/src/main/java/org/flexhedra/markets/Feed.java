package org.flexhedra.markets;

import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import org.flexhedra.domain.InvalidInputException;

/**
 * A market's prices for one area. These values go into an address, so each is checked.
 *
 * @param market {@code octopus}, {@code entsoe} or {@code awattar}
 * @param area Octopus's region letter, ENTSO-E's EIC code, or aWATTar's country
 * @param product Octopus's product code, or empty
 */
public record Feed(String market, String area, String product) {
  private static final Map<String, String> EIC_CODES =
      Map.of(
          "DE-LU",
          "10Y1001A1001A82H",
          "AT",
          "10YAT-APG------L",
          "BE",
          "10YBE----------2",
          "NL",
          "10YNL----------L",
          "FR",
          "10YFR-RTE------C",
          "DK1",
          "10YDK-1--------W",
          "DK2",
          "10YDK-2--------M");

  /** Checks the values, and turns a bidding zone's usual name into its code. */
  public Feed {
    area = area.toUpperCase(Locale.ROOT);
    switch (market) {
      case "octopus" -> {
        require(area, "[A-P]", "area", "the region's letter, from A to P");
        require(product, "[A-Z0-9][A-Z0-9-]{2,40}", "product", "its code, as AGILE-24-10-01");
      }
      case "entsoe" -> {
        area = EIC_CODES.getOrDefault(area, area);
        require(
            area,
            "\\d\\d[A-Z][A-Z0-9-]{13}",
            "area",
            "an EIC code, or one of " + new TreeSet<>(EIC_CODES.keySet()));
      }
      case "awattar" -> require(area, "DE|AT", "area", "DE or AT");
      default ->
          throw new InvalidInputException(
              "Unknown feed \"" + market + "\". Available: octopus, entsoe, awattar.");
    }
    product = market.equals("octopus") ? product : "";
  }

  private static void require(String value, String pattern, String name, String wanted) {
    if (!value.matches(pattern)) {
      throw new InvalidInputException(
          "The feed's " + name + " is \"" + value + "\". Give " + wanted + ".");
    }
  }

  /** Its name in messages and in the store. */
  public String name() {
    return (market + " " + area + " " + product).strip();
  }

  /** The currency that its prices must be in. */
  public String currency() {
    return market.equals("octopus") ? "GBP" : "EUR";
  }
}
