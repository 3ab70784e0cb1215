package org.flexhedra.web.description;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The shapes of the answers that stream, in the command line's own formats. They serve the
 * description alone.
 */
public final class Documents {
  private Documents() {}

  /** The main keys of summary.json. */
  @Schema(description = "The same as summary.json, which has more keys.")
  public record Summary(
      @Schema(enumeration = {"optimal", "feasible", "partial", "time_limit"}) String status,
      double objectiveValue,
      double gap,
      String method,
      @Nullable String solver,
      int steps,
      String zone,
      double energyKwh,
      double shortfallKwh,
      double peakKw,
      @Nullable Double cost,
      @Nullable Double dischargedKwh,
      @Nullable Double wearCost,
      @Nullable Double imbalanceKwh,
      @Nullable Double imbalanceCost,
      @Nullable Double billTotal,
      @Nullable Double reserveIncome,
      @Nullable Double reserveShortKw,
      SessionCounts sessions,
      @Nullable Integer changed,
      Baseline baseline,
      Map<String, Double> seconds,
      List<String> warnings,
      @Nullable List<LimitValue> limitValues,
      @Nullable List<AmpereValue> ampereValues) {}

  /** What one ampere more could save: on all three lines of a circuit, and on each. */
  public record AmpereValue(@Nullable String circuit, double savingPerA, List<Double> byLine) {}

  /** What one kW more on a limit could save. The connection has no name. */
  public record LimitValue(@Nullable String circuit, double savingPerKw) {}

  /** What became of a log's rows. */
  public record SessionCounts(int read, int planned, int skipped, int adjusted, int outside) {}

  /** Charging at once. */
  public record Baseline(@Nullable Double cost, double peakKw) {}

  /** A row of aggregate.csv. */
  public record Step(Instant start, Instant end, double powerKw, double minKw, double maxKw) {}

  /** A row of circuits.csv. */
  public record CircuitStep(
      String circuit,
      Instant start,
      Instant end,
      double powerKw,
      @Nullable Double limitKw,
      @Schema(name = "l1_a") @Nullable Double line1,
      @Schema(name = "l2_a") @Nullable Double line2,
      @Schema(name = "l3_a") @Nullable Double line3,
      @Nullable Double limitA) {}

  /** A page of circuits.csv. */
  public record PageCircuitStep(List<CircuitStep> items, @Nullable Integer nextOffset) {}

  /** A row of reserve.csv. */
  public record HeldReserve(Instant start, Instant end, double reserveKw) {}

  /** A page of reserve.csv. */
  public record PageHeldReserve(List<HeldReserve> items, @Nullable Integer nextOffset) {}

  /** A row of bill.csv. */
  public record BillItem(
      String period, String item, double quantity, String unit, double price, double amount) {}

  /** A page of bill.csv. */
  public record PageBillItem(List<BillItem> items, @Nullable Integer nextOffset) {}

  /** A row of costs.csv. */
  public record SessionCost(
      String id, @Nullable String circuit, double energyKwh, double cost, double baselineCost) {}

  /** A page of costs.csv. */
  public record PageSessionCost(List<SessionCost> items, @Nullable Integer nextOffset) {}

  /** A row of a plan's flexibility. */
  public record Flexibility(Instant start, Instant end, double cutKw, double raiseKw) {}

  /** A page of a plan's flexibility. */
  public record PageFlexibility(List<Flexibility> items, @Nullable Integer nextOffset) {}

  /** The main keys of an offer's summary.json. */
  @Schema(description = "The same as an offer's summary.json, which has more keys.")
  public record OfferSummary(
      Instant start,
      Instant end,
      String zone,
      double energyKwh,
      double positionKwh,
      @Nullable Double cost,
      double reserveKwHours,
      double reserveIncome,
      @Nullable Double confidence,
      String days,
      List<LikeDay> learnedFrom,
      @Nullable Backtest backtest,
      List<String> warnings) {}

  /** A past day that an offer learned from. */
  public record LikeDay(String date, int cars, double energyKwh) {}

  /** How such offers did on past days. */
  public record Backtest(int days, double heldShare, double offeredShare, double imbalanceShare) {}

  /** A row of offer.csv. */
  public record OfferStep(Instant start, Instant end, double positionKw, double reserveKw) {}

  /** A page of offer.csv. */
  public record PageOfferStep(List<OfferStep> items, @Nullable Integer nextOffset) {}

  /** The main keys of a replay's summary.json. */
  @Schema(description = "The same as the summary.json of simulate, which has more keys.")
  public record ReplaySummary(
      Instant start,
      Instant end,
      String zone,
      @Nullable String currency,
      SessionCounts sessions,
      ReplayFigures uncontrolled,
      ReplayFigures rolling,
      @Nullable ReplayFigures perfectForesight,
      List<String> warnings) {}

  /** How one strategy did over a whole log. */
  public record ReplayFigures(
      @Nullable Double cost,
      double peakKw,
      double energyKwh,
      double unservedKwh,
      @Nullable Double costPerKwh,
      double unservedShare,
      double shortDriverShare) {}

  /** The main columns of months.csv. */
  public record ReplayMonth(
      String month,
      String strategy,
      @Nullable Double cost,
      double peakKw,
      double energyKwh,
      double unservedKwh) {}

  /** A page of months.csv. */
  public record PageReplayMonth(List<ReplayMonth> items, @Nullable Integer nextOffset) {}

  /** The main keys of a sizing's summary.json. */
  @Schema(description = "The same as the summary.json of size, which has more keys.")
  public record SizingSummary(
      @Schema(description = "Null if no limit is enough. A warning then says why.")
          @Nullable Double limitKw,
      @Nullable Double foresightLimitKw,
      double uncontrolledPeakKw,
      double allowedShare,
      Instant start,
      Instant end,
      String zone,
      SessionCounts sessions,
      ReplayFigures rolling,
      List<TriedLimit> limits,
      List<String> warnings) {}

  /** The main columns of limits.csv. */
  public record TriedLimit(
      double limitKw,
      @Nullable Double cost,
      double peakKw,
      double unservedKwh,
      double unservedShare,
      double shortDriverShare) {}

  /** A page of limits.csv. */
  public record PageTriedLimit(List<TriedLimit> items, @Nullable Integer nextOffset) {}

  /** The main keys of a dispatch's summary.json. */
  @Schema(description = "What optimise prints as JSON, with each member's load. It has more keys.")
  public record DispatchSummary(
      @Schema(enumeration = {"optimal", "feasible", "partial", "time_limit"}) String status,
      double gap,
      Instant start,
      Instant end,
      int stepSeconds,
      String zone,
      double energyKwh,
      @Nullable Double cost,
      double peakKw,
      @Schema(description = "Of all cars, in each step.") List<Double> powerKw,
      List<DispatchMember> members,
      List<String> warnings) {}

  /** A fleet or an uploaded aggregate in a dispatch, with the power of its cars in each step. */
  public record DispatchMember(
      String name,
      @Nullable UUID fleetId,
      boolean live,
      long cars,
      double energyKwh,
      List<Double> powerKw) {}

  /** A row of shares.csv. */
  public record ShareStep(
      String member,
      String fleetId,
      Instant start,
      Instant end,
      double powerKw,
      double otherKw,
      @Nullable Double positionKw) {}

  /** A page of shares.csv. */
  public record PageShareStep(List<ShareStep> items, @Nullable Integer nextOffset) {}

  /** A row of schedules.csv. */
  public record Run(
      String id,
      Instant start,
      Instant end,
      double powerKw,
      double energyKwh,
      @Nullable Double soc) {}

  /** A row of problems.csv. */
  public record RowProblem(
      @Nullable Integer line,
      String id,
      @Schema(enumeration = {"skipped", "adjusted", "short"}) String action,
      String reason) {}

  /**
   * A session, with any other column that it has. One that discharges toward a target has no
   * energy.
   */
  public record Session(
      String id,
      Instant arrival,
      Instant departure,
      @Nullable Double energyKwh,
      double maxPowerKw) {}

  /** A car or a battery in a live fleet's list of changes. */
  public record LiveCar(
      String id,
      @Nullable String station,
      List<LiveRun> runs,
      @Schema(description = "A SetChargingProfile request.")
          @Nullable Map<String, Object> payload) {}

  /** The same, when it is asked for alone. */
  @Schema(name = "LiveCar")
  public record OneLiveCar(
      String id,
      @Nullable String station,
      List<LiveRun> runs,
      @Schema(description = "A SetChargingProfile request, if ocpp names a version.")
          @Nullable Map<String, Object> payload,
      @Schema(description = "What the payload assumes, if the policy has no ocpp.")
          @Nullable String warning,
      @Schema(
              description =
                  "The charger's state: ok, waiting, slow, full, silent, offline, refusing or"
                      + " overdrawing. Without the policy's confirm, ok is left out. Later releases"
                      + " may add states.")
          @Nullable String charger,
      @Schema(
              description =
                  "With the policy's confirm: what to give as applied once the charger has accepted"
                      + " this payload.")
          @Nullable Long revision) {}

  /** A default profile that a car no longer needs. */
  public record ClearedProfile(
      @Schema(description = "The car's.") String id,
      @Schema(description = "Where the profile was sent.") @Nullable String station,
      @Schema(description = "A ClearChargingProfile request.") Map<String, Object> payload) {}

  /** A time of constant power, which is negative where it discharges. */
  public record LiveRun(Instant start, Instant end, double powerKw) {}

  /** A page of sessions. */
  public record PageSession(List<Session> items, @Nullable Integer nextOffset) {}

  /** A page of aggregate.csv. */
  public record PageStep(List<Step> items, @Nullable Integer nextOffset) {}

  /** A page of schedules.csv. */
  public record PageRun(List<Run> items, @Nullable Integer nextOffset) {}

  /** A page of problems.csv. */
  public record PageRowProblem(List<RowProblem> items, @Nullable Integer nextOffset) {}

  /** The least and most energy between two times. */
  public record Bounds(Instant from, Instant to, double minKwh, double maxKwh) {}

  /** Whether a fleet can follow a signal. */
  public record Check(boolean canFollow, List<Proof> proofs, List<Point> nearest) {}

  /** Why it cannot. */
  public record Proof(
      @Schema(enumeration = {"too_much", "too_little"}) String asks,
      double askedKwh,
      double boundKwh,
      double missKwh,
      List<Stretch> times) {}

  /** A stretch of time. */
  public record Stretch(Instant from, Instant to) {}

  /** A value from some time on. */
  public record Point(Instant time, double value) {}

  /** A fleet's exact set. */
  @Schema(description = "The file that the command line merges and optimises. It has more keys.")
  public record AggregateFile(
      String format,
      int version,
      int steps,
      @Schema(description = "Of version 1. A file of version 2 has sites in its place.")
          List<List<Double>> most) {}
}
