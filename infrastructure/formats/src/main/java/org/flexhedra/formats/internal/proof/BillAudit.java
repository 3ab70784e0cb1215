package org.flexhedra.formats.internal.proof;

import java.util.HashSet;
import java.util.Set;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.proof.AuditFailure;
import org.flexhedra.domain.internal.checking.proof.FileRounding;
import org.flexhedra.domain.internal.model.cost.BilledPeak;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.report.PlanFiles;

/**
 * Checks a plan's bill against figures that have been verified: its peaks, its energy and its cost.
 * The proof holds no fixed charge, and the cost has no other load, so such items need only be their
 * quantity times their price.
 */
final class BillAudit {
  // The two or three figures that are compared each have six decimals.
  private static final double DECIMALS = 3 * FileRounding.LAST_DECIMAL;
  private final StepGoal goal;
  private final double[] totalKw;
  private final Set<BilledPeak> billed = new HashSet<>();
  private double fleetKwh;
  private double fleetAmount;
  private int items;

  private BillAudit(StepGoal goal, double[] powerKw) {
    this.goal = goal;
    totalKw = Vectors.plus(powerKw, goal.baseKw);
  }

  /**
   * @param powerKw the fleet's load in each step
   * @param cost the summary's cost, less the wear
   */
  static void check(Input bill, StepGoal goal, double[] powerKw, double energyKwh, double cost) {
    BillAudit audit = new BillAudit(goal, powerKw);
    StrictTable.read(bill, rows -> () -> audit.add(rows));
    audit.require("energy_kwh", energyKwh, audit.fleetKwh);
    audit.require("cost, less any wear,", cost, audit.fleetAmount);
  }

  private void add(StrictTable row) {
    String period = row.text(row.column("period"));
    String item = row.text(row.column("item"));
    String unit = row.text(row.column("unit"));
    double quantity = row.number(row.column("quantity"));
    double price = row.number(row.column("price"));
    double amount = row.number(row.column("amount"));
    items++;
    // Energy that is drawn and given back can cost something where it adds up to no kWh.
    boolean hasNoMeanPrice = unit.equals("kWh") && Math.abs(quantity) <= DECIMALS;
    if (!hasNoMeanPrice && !isNear(amount, quantity * price, DECIMALS * (1 + Math.abs(price)))) {
      throw row.flaw(
          "The amount " + Numbers.plain(amount) + " is not its quantity times its price.");
    }
    if (unit.equals("kW")) {
      BilledPeak peak =
          goal.peaks.stream()
              .filter(
                  own ->
                      own.period().equals(period)
                          && own.name().equals(item)
                          && !billed.contains(own))
              .findFirst()
              .orElseThrow(
                  () ->
                      row.flaw(
                          PlanFiles.PROOF
                              + " has no such demand charge, or the bill has it twice."));
      billed.add(peak);
      double kw = peak.billedKw(totalKw);
      if (!isNear(quantity, kw, DECIMALS) || !isNear(price, peak.pricePerKw(), DECIMALS)) {
        throw row.flaw(
            "The plan's load and "
                + PlanFiles.PROOF
                + " give the peak "
                + Numbers.plain(kw)
                + " kW, at a price of "
                + Numbers.plain(peak.pricePerKw())
                + ".");
      }
      fleetAmount += amount;
    } else if (unit.equals("kWh") && item.startsWith("energy")) {
      fleetKwh += quantity;
      fleetAmount += amount;
    }
  }

  private void require(String key, double stated, double found) {
    AuditFailure.unless(
        isNear(stated, found, DECIMALS * (1 + items)),
        () ->
            "The items of "
                + PlanFiles.BILL
                + " come to "
                + Numbers.plain(found)
                + ", but the summary's "
                + key
                + " is "
                + Numbers.plain(stated)
                + ".");
  }

  /** A bill's prices have ten digits. */
  private static boolean isNear(double stated, double found, double slack) {
    return Math.abs(stated - found) <= slack + 1e-9 * Math.abs(found);
  }
}
