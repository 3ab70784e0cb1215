package org.flexhedra.formats.read.internal.series;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.flexhedra.formats.read.internal.names.Advice;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.Trials;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.table.Hints;

/** Judges what a series has come to under some advice, before the user is given that advice. */
public final class SeriesTrial {
  // A wrong unit is out by 100 or 1,000 times, so these bounds on a kWh's usual price can be wide.
  private static final double LEAST_PRICE = 0.002;
  private static final double MOST_IN_LARGE_COINS = 3;
  private static final double MOST_IN_CROWNS = 30;
  private static final double MOST_IN_SMALL_COINS = 3000;
  private static final Set<String> LARGE_COINS =
      Set.of("", "EUR", "USD", "GBP", "CHF", "AUD", "CAD", "NZD", "SGD");
  private static final Set<String> SMALL_COINS = Set.of("JPY", "HUF", "KRW", "ISK", "RSD");

  private SeriesTrial() {}

  /**
   * Reads a series as if the user had followed the advice.
   *
   * @throws InvalidInputException if the file is refused even so
   */
  public static Trials.Outcome of(
      Source source, Hints hints, Quantity quantity, Choice choice, List<Advice> followed) {
    Optional<Choice> advised =
        followed.stream()
            .filter(advice -> advice.option() == quantity.flag())
            .map(advice -> Choice.parse(advice.value()))
            .reduce((earlier, later) -> later);
    SeriesTable read =
        SeriesTable.read(source, hints.following(followed), quantity, advised.orElse(choice));
    if (advised.isEmpty() || quantity.concept() != ColumnMeaning.PRICE) {
      return Trials.Outcome.READ;
    }
    double size = read.typicalSize();
    double most =
        LARGE_COINS.contains(read.currency())
            ? MOST_IN_LARGE_COINS
            : SMALL_COINS.contains(read.currency()) ? MOST_IN_SMALL_COINS : MOST_IN_CROWNS;
    String prices =
        "prices near "
            + BigDecimal.valueOf(size)
                .round(new MathContext(2))
                .stripTrailingZeros()
                .toPlainString()
            + " per kWh";
    return size >= LEAST_PRICE && size <= most
        ? new Trials.Outcome(Trials.Verdict.GOOD, prices)
        : new Trials.Outcome(
            Trials.Verdict.WRONG,
            size == 0 ? "it gives only prices of 0." : "it gives " + prices + ".");
  }
}
