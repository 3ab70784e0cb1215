package org.flexhedra.formats.read;

import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.goal.DemandCharge;
import org.flexhedra.domain.goal.Tariff;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.tariffs.DemandChargeTable;
import org.flexhedra.formats.read.internal.tariffs.RateTariff;

/** Reads what a utility charges: a whole tariff, or a table of demand charges. */
public final class TariffReader {
  private TariffReader() {}

  /**
   * Reads a record of the US Utility Rate Database, as JSON.
   *
   * @throws org.flexhedra.domain.InvalidInputException if it is faulty, or has a part that cannot
   *     be billed, such as tiers or a ratchet
   */
  public static TariffFile read(Input input, TariffOptions options) {
    RateTariff record = new RateTariff(input.source());
    Tariff tariff = record.read();
    return new TariffFile(
        tariff,
        Optional.of(record.currency()).filter(code -> !code.isEmpty()),
        new Reading(
            input.name(),
            record.title()
                + ", in the plan's zone and with no holidays; "
                + (tariff.prices().isPresent() ? "" : "no energy prices, and ")
                + describe(tariff),
            options.spelling.spell(record.warnings())));
  }

  /**
   * Reads a table with the columns {@code name,price_per_kw}, and any of {@code from}, {@code to},
   * {@code days} and {@code months}. The result is a tariff that has only demand charges.
   *
   * @throws org.flexhedra.domain.InvalidInputException if any row is faulty
   */
  public static TariffFile readDemandCharges(Input input, TariffOptions options) {
    DemandChargeTable table = new DemandChargeTable(input.source(), options.hints);
    Tariff.Builder charges = Tariff.builder();
    table.read().forEach(charges::add);
    Tariff tariff = charges.build();
    return new TariffFile(
        tariff,
        Optional.empty(),
        new Reading(
            input.name(),
            Spelling.FLAGS.spell(table.description()) + "; " + describe(tariff),
            options.spelling.spell(table.warnings())));
  }

  private static String describe(Tariff tariff) {
    List<String> names = tariff.demandCharges().stream().map(DemandCharge::name).toList();
    return names.isEmpty()
        ? "no demand charge"
        : (names.size() == 1 ? "the demand charge " : "the demand charges ")
            + UserText.shown(String.join(", ", names), 300);
  }
}
