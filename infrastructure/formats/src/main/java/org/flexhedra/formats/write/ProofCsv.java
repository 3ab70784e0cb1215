package org.flexhedra.formats.write;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.proof.Proof;
import org.flexhedra.domain.internal.model.cars.CallRule;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cost.BilledPeak;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.internal.Timestamps;
import org.flexhedra.formats.write.ProofTerm.Place;
import org.jspecify.annotations.Nullable;

/**
 * What a plan's gap rests on, beyond its other files: the goal, the rules and the remaining
 * multipliers. A row states one term, for a circuit and a stretch of time where it has those.
 */
@Internal
public final class ProofCsv {
  private static final List<String> COLUMNS =
      List.of("term", "circuit", "start", "end", "value", "line");

  private final CsvWriter csv;
  private final Proof proof;
  private final StepGoal goal;
  private final SiteLimits site;
  private final Timestamps times;

  private final @Nullable StepReserve asked;

  private ProofCsv(CsvWriter csv, Plan plan) {
    this.csv = csv;
    proof = plan.proof();
    asked = plan.stepGoal().reserve;
    goal = proof.problem.goal();
    site = goal.circuits.site;
    times = new Timestamps(goal.horizon.zone());
  }

  public static Content of(Plan plan) {
    return Csv.of(
        COLUMNS.subList(0, COLUMNS.size() - (plan.goal().limitsLines() ? 0 : 1)),
        csv -> new ProofCsv(csv, plan).write());
  }

  private void write() {
    Horizon horizon = goal.horizon;
    // Users' own checkers refuse a version that they do not know, so the oldest that fits is
    // written.
    number(
        ProofTerm.VERSION,
        !goal.goal.peaks().isPlain
            ? ProofTerm.VERSION_OF_PEAKS
            : goal.position != null || goal.reserve != null
                ? ProofTerm.VERSION_OF_MARKETS
                : site.hasLines()
                    ? ProofTerm.VERSION_OF_LINES
                    : proof.problem.hasHardLimit() ? ProofTerm.VERSION_OF_HARD_LIMITS : 1);
    stretch(
        ProofTerm.OPEN,
        Place.CONNECTION,
        horizon.openSecondOf(0),
        horizon.openSecondOf(horizon.steps()),
        1);
    writeGoal(goal.goal);
    writeRules(proof.problem.cars().rules);
    writeMarket(goal.goal.market());
    writeMultipliers(proof.duals);
    if (site.hasLines()) {
      writeLines();
    }
  }

  private void writeGoal(Goal given) {
    Circuits tree = given.circuits();
    tree.names()
        .forEach(
            name ->
                row(
                    ProofTerm.PARENT,
                    new Place(name, ""),
                    "",
                    "",
                    FormulaGuard.added(tree.name(tree.parent(tree.numberOf(name))))));
    series(ProofTerm.PRICE, given.prices());
    series(ProofTerm.EXPORT_PRICE, given.exportPrice());
    series(ProofTerm.PRICE_SLOPE, given.priceSlope());
    series(ProofTerm.SIGNAL_KW, given.signalKw());
    series(ProofTerm.BASE_LOAD_KW, given.baseLoadKw());
    series(ProofTerm.GENERATION_KW, given.generationKw());
    if (given.firmGenerationPercent() < 100) {
      number(ProofTerm.FIRM_GENERATION_PERCENT, given.firmGenerationPercent());
    }
    series(ProofTerm.LIMIT_KW, given.limitKw());
    series(ProofTerm.EXPORT_LIMIT_KW, given.exportLimitKw());
    given
        .circuitLoadsKw()
        .forEach(
            (name, series) ->
                steps(
                    ProofTerm.CIRCUIT_LOAD_KW,
                    new Place(name, ""),
                    series.meanPerStep(goal.horizon)));
    if (given.peaks().isPlain) {
      numberUnlessZero(ProofTerm.DEMAND_CHARGE, given.demandCharge());
      given.peakSoFarKw().ifPresent(kw -> number(ProofTerm.PEAK_SO_FAR_KW, kw));
    } else {
      writePeaks();
    }
    numberUnlessZero(ProofTerm.ENERGY_VALUE, given.energyValue());
    numberUnlessZero(ProofTerm.NORM, given.objective() == Objective.TRACK ? given.norm() : 0);
    given.rampKw().ifPresent(kw -> number(ProofTerm.RAMP_KW, kw));
    HardLimits export = proof.problem.hardExportLimits();
    for (int circuit = 0; circuit < tree.size(); circuit++) {
      room(ProofTerm.EXPORT_ROOM_KW, export, circuit);
    }
  }

  private void writePeaks() {
    int term = 0;
    for (BilledPeak peak : goal.peaks) {
      Place place = new Place(peak.period() + " " + peak.name(), "");
      row(ProofTerm.PEAK_PRICE, place, "", "", textOf(peak.pricePerKw()));
      if (peak.soFarKw() > 0) {
        row(ProofTerm.PEAK_SO_FAR_KW, place, "", "", textOf(peak.soFarKw()));
      }
      goal.horizon
          .intervalsWhere(step -> Arrays.binarySearch(peak.steps(), step) >= 0)
          .forEach(
              time ->
                  stretch(
                      ProofTerm.PEAK_TIME,
                      place,
                      time.start().getEpochSecond(),
                      time.end().getEpochSecond(),
                      1));
      if (peak.hasSteps() && goal.terms.isMoney()) {
        steps(ProofTerm.SHARED_PRICE, place, proof.duals.sharedBy(term++));
      }
    }
  }

  private void writeRules(CarRules rules) {
    numberUnlessZero(ProofTerm.WHOLE_STEPS, rules.wholeSteps() ? 1 : 0);
    numberUnlessZero(ProofTerm.MARGIN_SECONDS, (double) rules.marginSeconds());
    Hedge hedge = rules.hedge();
    if (hedge != null) {
      number(ProofTerm.SHORTFALL_PRICE, hedge.price());
      // They are compared with other shares, so even their last bit counts.
      hedge
          .stays()
          .shares()
          .forEach(
              share ->
                  row(
                      ProofTerm.STAY_SHARE,
                      Place.CONNECTION,
                      "",
                      "",
                      new BigDecimal(share)
                          .round(new MathContext(17))
                          .stripTrailingZeros()
                          .toPlainString()));
    }
  }

  private void writeMarket(Market market) {
    series(ProofTerm.POSITION_KW, market.positionKw());
    series(ProofTerm.BUY_PRICE, market.buyPrice());
    series(ProofTerm.SELL_PRICE, market.sellPrice());
    CallRule calls = proof.problem.cars().rules.calls();
    if (asked != null && goal.reserve != null && calls != null) {
      steps(ProofTerm.RESERVE_KW, Place.CONNECTION, asked.soldKw);
      steps(ProofTerm.RESERVE_PRICE, Place.CONNECTION, goal.reserve.prices);
      number(ProofTerm.RESERVE_BLOCK_SECONDS, (double) market.reserveBlock().toSeconds());
      number(ProofTerm.RESERVE_DURATION_SECONDS, (double) calls.seconds());
      calls.excused().stream()
          .sorted()
          .forEach(id -> row(ProofTerm.EXCUSED, Place.CONNECTION, "", "", FormulaGuard.added(id)));
    }
  }

  private void writeMultipliers(Duals duals) {
    Map.of(
            ProofTerm.SHARED_PRICE,
            goal.goal.peaks().isPlain || !goal.terms.isMoney()
                ? duals.sharedBy(goal.terms, false)
                : new double[0],
            ProofTerm.RESERVE_SHARED_PRICE,
            duals.sharedBy(goal.terms, true),
            ProofTerm.RAMP_PRICE,
            duals.ramp())
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByKey())
        .filter(term -> Vectors.maxAbs(term.getValue()) > 0)
        .forEach(term -> steps(term.getKey(), Place.CONNECTION, term.getValue()));
    long[] seconds = duals.slotSeconds();
    if (seconds != null) {
      steps(ProofTerm.STEP_PRICE, Place.CONNECTION, duals.step());
      duals
          .behind()
          .forEach(
              (circuit, row) ->
                  stretches(
                      ProofTerm.SLOT_PRICE,
                      placeOf(circuit),
                      row.prices(),
                      slot -> seconds[row.from() + slot],
                      circuit != Circuits.CONNECTION));
    }
  }

  private void writeLines() {
    number(ProofTerm.VOLTAGE, site.volts);
    site.circuitsWithLines()
        .forEach(
            circuit ->
                row(ProofTerm.LIMIT_A, placeOf(circuit), "", "", textOf(site.limitA(circuit))));
    for (int circuit = 1; circuit < site.tree.size(); circuit++) {
      Place place = placeOf(circuit);
      site.tree
          .rotation(circuit)
          .ifPresent(rotation -> row(ProofTerm.ROTATION, place, "", "", rotation.toString()));
    }
    goal.goal
        .unevenLoadsKw()
        .forEach(
            (line, series) ->
                steps(
                    ProofTerm.UNEVEN_LOAD_KW,
                    new Place(line.circuit(), ProofTerm.LINES.get(line.line())),
                    series.meanPerStep(goal.horizon)));
    site.lines()
        .forEach(
            line -> {
              room(ProofTerm.LINE_ROOM_KW, proof.problem.hardLimits(), line);
              room(ProofTerm.LINE_EXPORT_ROOM_KW, proof.problem.hardExportLimits(), line);
            });
    long[] seconds = proof.duals.slotSeconds();
    for (Duals.OnLine line : proof.duals.lines()) {
      int from = line.surcharges().from();
      stretches(
          line.export() ? ProofTerm.LINE_EXPORT_PRICE : ProofTerm.LINE_PRICE,
          placeOf(line.limit()),
          line.surcharges().prices(),
          slot -> seconds == null ? goal.horizon.startSecondOf(from + slot) : seconds[from + slot],
          true);
    }
  }

  private void room(ProofTerm term, @Nullable HardLimits limits, int limit) {
    if (limits != null) {
      limits
          .room(limit)
          .forEach(piece -> stretch(term, placeOf(limit), piece.start(), piece.end(), piece.kw()));
    }
  }

  private Place placeOf(int limit) {
    return Place.of(site, limit);
  }

  private void series(ProofTerm term, Optional<Series> series) {
    series.ifPresent(own -> steps(term, Place.CONNECTION, own.meanPerStep(goal.horizon)));
  }

  private void steps(ProofTerm term, Place place, double[] values) {
    stretches(term, place, values, goal.horizon::startSecondOf, true);
  }

  private void stretches(
      ProofTerm term,
      Place place,
      double[] values,
      IntToLongFunction secondOf,
      boolean joinsEqual) {
    for (int from = 0, to = 1; to <= values.length; to++) {
      if (to == values.length || !joinsEqual || values[to] != values[from]) {
        stretch(term, place, secondOf.applyAsLong(from), secondOf.applyAsLong(to), values[from]);
        from = to;
      }
    }
  }

  private void stretch(ProofTerm term, Place place, long start, long end, double value) {
    row(term, place, times.format(start), times.format(end), textOf(value));
  }

  private void numberUnlessZero(ProofTerm term, double value) {
    if (value != 0) {
      number(term, value);
    }
  }

  private void number(ProofTerm term, double value) {
    row(term, Place.CONNECTION, "", "", textOf(value));
  }

  private static String textOf(double value) {
    return Double.isInfinite(value) ? "inf" : Decimals.exact(value);
  }

  private void row(ProofTerm term, Place place, String start, String end, String value) {
    csv.writeRecord(
        List.of(
                Names.ofState(term),
                FormulaGuard.added(place.circuit()),
                start,
                end,
                value,
                place.line())
            .subList(0, COLUMNS.size() - (site.hasLines() ? 0 : 1)));
  }
}
