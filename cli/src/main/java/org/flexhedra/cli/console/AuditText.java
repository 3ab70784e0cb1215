package org.flexhedra.cli.console;

import java.util.Locale;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.internal.proof.Verdict;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.Json;

/** What checking a plan's folder has shown, for people and for programs. */
public final class AuditText {
  private AuditText() {}

  public static Page of(Verdict.Holds result) {
    String lines =
        result.limitsInAmperes() == 0
            ? ""
            : ", with each line's current under "
                + Wording.counted(result.limitsInAmperes(), "limit")
                + " in amperes";
    Page page =
        new Page(
                result.shortCars() > 0
                    ? "Verified as a partial plan, which leaves cars short."
                    : result.reserveShortKw().orElse(0) > 0
                        ? "Verified as a partial plan, which holds less reserve than is sold."
                        : "Verified. The plan and its proof hold.")
            .line("")
            .fact(
                "Schedules",
                "all "
                    + Numbers.count(result.cars())
                    + " keep their stays, powers and energies"
                    + (result.shortCars() > 0 ? ", but for the shortfall" : ""))
            .fact(
                "Limits",
                !result.hasHardLimit()
                    ? "hold on each step's mean" + lines
                    : !lines.isEmpty()
                        ? "hold at every second" + lines
                        : "hold at every second, in kW over all lines; no line's current is checked"
                            + (result.isRoomAveraged()
                                ? ". The release that made this plan averaged any change of a limit"
                                    + " or of other load within a minute. Plan it again to follow"
                                    + " those too"
                                : ""))
            .fact(
                "Objective",
                result.objective()
                    + " "
                    + Numbers.plain(result.value())
                    + ", and no plan is below "
                    + Numbers.plain(result.lowerBound()))
            .fact(
                "Gap",
                String.format(
                    Locale.ROOT,
                    "%.1e, against %.1e as stated; the files' rounding allows for %.1e",
                    result.gap(),
                    result.claimedGap(),
                    result.roundingOfGap()));
    result
        .reserveShortKw()
        .ifPresent(
            kw ->
                page.fact(
                    "Reserve",
                    "rests on cars that are done one call before they leave; whether the limits"
                        + " leave room to catch up is not checked"));
    if (result.expected() > 0) {
      page.fact(
          "Expected",
          "the objective and the gap include "
              + Wording.counted(result.expected(), "car")
              + " to come");
    }
    if (result.shortCars() > 0) {
      page.fact(
          "Shortfall",
          Numbers.rounded(result.shortfallKwh())
              + " kWh, of "
              + Wording.counted(result.shortCars(), "car")
              + ". The bound is on plans that leave them as short; that none serves more is not"
              + " checked");
    }
    return page;
  }

  public static Content json(Verdict.Holds result) {
    return Json.indented(
        json -> {
          json.writeBooleanField("verified", true);
          Json.decimal(json, "objective_value", result.value());
          Json.decimal(json, "lower_bound", result.lowerBound());
          json.writeNumberField("gap", result.gap());
          Json.decimal(json, "shortfall_kwh", result.shortfallKwh());
        });
  }

  public static Content json(Verdict.Fails fails) {
    return Json.indented(
        json -> {
          json.writeBooleanField("verified", false);
          json.writeStringField("problem", fails.problem());
        });
  }
}
