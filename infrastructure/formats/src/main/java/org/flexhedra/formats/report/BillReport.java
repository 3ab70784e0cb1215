package org.flexhedra.formats.report;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.application.Bill;
import org.flexhedra.application.Load;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.formats.internal.Wording;

/** The part of a report that shows the bill by item, beside that of uncontrolled charging. */
final class BillReport {
  private BillReport() {}

  /**
   * {@code name} heads the amounts of the load that the report is about. A bill for energy alone
   * would only repeat the cost.
   */
  static void addTo(
      ReportPage page, Goal goal, String name, Load load, Load uncontrolled, String currency) {
    if (load.bill().isEmpty() || (goal.tariff().isEmpty() && !goal.peaks().hasCharges())) {
      return;
    }
    Bill bill = load.bill().orElseThrow();
    Bill other = uncontrolled.bill().orElseThrow();
    List<Bill.Item> items = bill.items();
    List<Bill.Item> others = other.items();
    List<List<String>> rows = new ArrayList<>();
    for (int at = 0; at < items.size(); at++) {
      Bill.Item item = items.get(at);
      rows.add(
          List.of(
              item.period(),
              item.name(),
              quantityOf(item),
              Wording.figure(item.amount()),
              quantityOf(others.get(at)),
              Wording.figure(others.get(at).amount())));
    }
    rows.add(
        List.of("All", "", "", Wording.figure(bill.total()), "", Wording.figure(other.total())));
    String unit = currency.isEmpty() ? "amount" : currency;
    page.table(
        "The bill",
        List.of(
            "Period", "Item", name, name + ", " + unit, "Uncontrolled", "Uncontrolled, " + unit),
        rows);
    page.note(
        (goal.peaks().prorates
                ? "Demand charges and any fixed charge are scaled to the share of their period that"
                    + " the horizon covers."
                : "Demand charges and any fixed charge are due in full, however little of their"
                    + " period the horizon covers.")
            + (items.stream()
                    .anyMatch(
                        item ->
                            item.kind() == Bill.Kind.FIXED || item.kind() == Bill.Kind.OTHER_ENERGY)
                ? " The cost above leaves out any fixed charge, and the energy of other load."
                : ""));
  }

  private static String quantityOf(Bill.Item item) {
    return Wording.figure(item.quantity()) + " " + item.unit();
  }
}
