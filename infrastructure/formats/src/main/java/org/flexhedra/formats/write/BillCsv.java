package org.flexhedra.formats.write;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.ZoneId;
import java.util.List;
import org.flexhedra.application.Bill;
import org.flexhedra.application.SessionCosts;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.FormulaGuard;

/** The tables of money: a site's bill, and each session's cost. */
@Internal
public final class BillCsv {
  /** The columns of a bill. */
  public static final List<String> BILL =
      List.of("period", "item", "quantity", "unit", "price", "amount");

  /** The columns of the sessions' costs. */
  public static final List<String> COSTS =
      List.of("id", "circuit", "energy_kwh", "cost", "baseline_cost");

  private static final int CARS_PER_PART = 1 << 13;

  private BillCsv() {}

  /** A row for each item. */
  public static Content bill(Bill bill) {
    return Csv.of(
        BILL,
        csv ->
            bill.items()
                .forEach(
                    item ->
                        csv.writeRecord(
                            item.period(),
                            FormulaGuard.added(item.name()),
                            Decimals.format(item.quantity()),
                            item.unit(),
                            BigDecimal.valueOf(item.price())
                                .round(new MathContext(10))
                                .stripTrailingZeros()
                                .toPlainString(),
                            Decimals.format(item.amount()))));
  }

  /** A row for each session, and for each of the site's batteries. */
  public static Content costs(SessionCosts costs, ZoneId zone) {
    return Csv.ofMany(
        COSTS,
        zone,
        costs.size(),
        CARS_PER_PART,
        (rows, car) ->
            rows.cell(Rows.cellOf(costs.id(car)))
                .cell(Rows.cellOf(costs.circuit(car).orElse("")))
                .decimal(costs.energyKwh(car))
                .decimal(costs.cost(car))
                .decimal(costs.baselineCost(car))
                .endRecord());
  }
}
