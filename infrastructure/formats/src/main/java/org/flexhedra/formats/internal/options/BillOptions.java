package org.flexhedra.formats.internal.options;

import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Billing;
import org.flexhedra.domain.goal.DemandCharge;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Tariff;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.Reading;
import org.flexhedra.formats.read.TariffFile;
import org.flexhedra.formats.read.TariffOptions;
import org.flexhedra.formats.read.TariffReader;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.tariffs.DemandChargeRows;

/** Reads the options that say what a utility charges, beside the plain prices. */
public final class BillOptions {
  /** The fields of a demand charge in a list. It must have the first two. */
  public static final List<String> FIELDS = DemandChargeRows.FIELDS;

  private BillOptions() {}

  /**
   * Sets the tariff, the demand charges and how they are billed. Returns the tariff's energy
   * prices, if it has any.
   */
  static Optional<Series> addTo(Goal.Builder goal, OptionValues values, RunInputs inputs) {
    values.number(Option.DEMAND_CHARGE).ifPresent(goal::demandCharge);
    values.choice(Option.BILLING, Billing.values()).ifPresent(goal::billing);
    goal.prorate(values.flag(Option.PRORATE));
    addPeaksSoFar(goal, values);
    values
        .raw(Option.DEMAND_CHARGES)
        .map(
            value ->
                value instanceof List<?> rows
                    ? listed(rows)
                    : read(
                            Option.DEMAND_CHARGES,
                            value,
                            values,
                            inputs,
                            TariffReader::readDemandCharges)
                        .demandCharges())
        .ifPresent(goal::demandCharges);
    Optional<Tariff> tariff =
        values
            .raw(Option.TARIFF)
            .map(value -> read(Option.TARIFF, asFile(value), values, inputs, TariffReader::read));
    tariff.ifPresent(goal::tariff);
    Optional<Series> prices = tariff.flatMap(Tariff::prices);
    if (prices.isPresent() && values.has(Option.PRICES)) {
      throw new InvalidInputException(
          Option.TARIFF
              + " has energy prices of its own. Leave out "
              + Option.PRICES
              + ", or give those prices with "
              + Option.DEMAND_CHARGES
              + " in place of the tariff.");
    }
    return prices;
  }

  /** A request may hold the record itself, in place of a file with it. */
  private static Object asFile(Object value) {
    return value instanceof Map<?, ?> fields
            && !fields.containsKey("text")
            && !fields.containsKey("base64")
        ? Map.of(
            "text",
            new String(
                JsonTree.write(JsonTree.object(value, Option.TARIFF.key())),
                StandardCharsets.UTF_8))
        : value;
  }

  private static Tariff read(
      Option option,
      Object value,
      OptionValues values,
      RunInputs inputs,
      BiFunction<Input, TariffOptions, TariffFile> reader) {
    TariffFile file =
        EnclosedFile.orLocal(
            option,
            value,
            values,
            inputs,
            (input, reading) ->
                reader.apply(
                    input,
                    ReadingOptions.ofFile(TariffOptions.builder(), reading, inputs).build()));
    Reading reading = EnclosedFile.named(value, file.reading());
    inputs.tell(option == Option.TARIFF ? withDoubtOfZone(reading, values, inputs) : reading);
    file.currency().ifPresent(inputs.notes()::currency);
    return file.tariff();
  }

  /**
   * A record names no zone, and its hours are those of the utility's clock, which is seldom UTC.
   */
  private static Reading withDoubtOfZone(Reading reading, OptionValues values, RunInputs inputs) {
    if (values.zone().isPresent() || !inputs.zone().normalized().equals(ZoneOffset.UTC)) {
      return reading;
    }
    List<String> warnings = new ArrayList<>(reading.warnings());
    warnings.add(
        reading.source()
            + inputs
                .spelling()
                .spell(
                    " is billed by the hours of UTC, as no zone is set. For the utility's own"
                        + " clock, set "
                        + Option.ZONE
                        + ", such as America/Chicago."));
    return new Reading(reading.source(), reading.description(), warnings);
  }

  private static List<DemandCharge> listed(List<?> rows) {
    if (rows.isEmpty()) {
      throw new InvalidInputException(
          Option.DEMAND_CHARGES + " is an empty list. List the charges, or leave it out.");
    }
    DemandChargeRows charges = new DemandChargeRows();
    for (int index = 0; index < rows.size(); index++) {
      String place = Option.DEMAND_CHARGES.key() + "[" + index + "]";
      Map<String, Object> row = JsonTree.object(rows.get(index), place);
      OptionValues.requireOnly(row.keySet(), FIELDS, place + ".");
      try {
        charges.add(
            OptionValues.number(row.getOrDefault("price_per_kw", ""), place + ".price_per_kw"),
            field -> OptionValues.text(row.getOrDefault(field, ""), place + "." + field));
      } catch (BadCellException wrong) {
        throw new InvalidInputException(place + ": " + wrong.reason() + ". Correct it.", wrong);
      }
    }
    return charges.build();
  }

  private static void addPeaksSoFar(Goal.Builder goal, OptionValues values) {
    Option option = Option.PEAK_SO_FAR;
    Map<String, Object> named;
    if (values.raw(option).orElse("") instanceof Map<?, ?> given) {
      named = JsonTree.object(given, option.key());
    } else {
      List<String> texts = values.texts(option);
      List<String> bare = texts.stream().filter(text -> !text.contains("=")).toList();
      if (bare.size() > 1) {
        throw new InvalidInputException(
            option + " has " + bare.size() + " peaks with no name. Write each as NAME=KW.");
      }
      bare.forEach(text -> goal.peakSoFar(OptionValues.number(text, option.toString())));
      named =
          OptionValues.pairs(
              option, texts.stream().filter(text -> text.contains("=")).toList(), String::strip);
    }
    named.forEach(
        (name, kw) ->
            goal.peakSoFar(
                name.strip(), OptionValues.number(kw, option + " " + UserText.shown(name, 100))));
  }
}
