package org.flexhedra.formats.read.internal.tariffs;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.flexhedra.domain.internal.UserText;

/** Finds the parts of a rate record that a bill would lack, apart from its tiers. */
final class UnbillableParts {
  // Any other field whose name looks like a price is refused, so that no new kind of charge is
  // lost.
  private static final Set<String> READ =
      Set.of(
          "energyratestructure",
          "demandratestructure",
          "flatdemandstructure",
          "fixedchargefirstmeter",
          "fixedmonthlycharge",
          "fixedchargeeaaddl",
          "mincharge",
          "minmonthlycharge",
          "annualmincharge",
          "demandreactivepowercharge",
          "demandreactpwrcharge");
  private static final Pattern LIKE_A_PRICE =
      Pattern.compile(".*(structure|strux|charge|adjustments?(monthly)?)");

  private UnbillableParts() {}

  static void refuse(RateRecord record) {
    for (String key : record.keys()) {
      if (!record.states(key)) {
        continue;
      }
      if (key.contains("ratchet") || key.equals("lookbackpercent")) {
        throw record.cannotBill("a demand ratchet", key);
      }
      if (LIKE_A_PRICE.matcher(key).matches() && !READ.contains(key)) {
        throw record.cannotBill(
            key.startsWith("coincident")
                ? "a charge on coincident peaks"
                : key.startsWith("fuel") ? "monthly fuel adjustments" : "prices of an unknown kind",
            key);
      }
    }
    requireKw(record, "flatdemandstructure", "flatdemandunit", "flatdemandunits", "demandunits");
    requireKw(record, "demandratestructure", "demandrateunit", "demandrateunits", "demandunits");
  }

  private static void requireKw(RateRecord record, String structure, String... unitKeys) {
    for (String key : unitKeys) {
      String unit = record.text(key).orElse("kW");
      if (record.states(structure) && !unit.equalsIgnoreCase("kW")) {
        throw record.cannotBill("demand in " + UserText.shown(unit, 20), key);
      }
    }
  }

  /**
   * What the user should know of the parts that do not depend on the kW and kWh, or that are only
   * words.
   */
  static List<String> remarks(RateRecord record) {
    List<String> remarks = new ArrayList<>();
    if (record.states("demandreactivepowercharge") || record.states("demandreactpwrcharge")) {
      remarks.add(
          "charges for reactive power (demandreactivepowercharge). The bill takes the site to draw"
              + " none.");
    }
    record.keys().stream()
        .filter(key -> (key.endsWith("attrs") || key.endsWith("keyvals")) && record.states(key))
        .forEach(
            key ->
                remarks.add(
                    "has further terms in words ("
                        + UserText.shown(key, 60)
                        + "), which are not billed. Check that they do not apply."));
    return remarks;
  }
}
