package org.flexhedra.formats.write;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.proof.Proof;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.internal.Timestamps;

/**
 * What a plan's gap rests on, beyond its other files: the goal, the rules and the remaining
 * multipliers. A row states one term, for a circuit and a stretch of time where it has those.
 */
@Internal
public final class ProofCsv {
  private final CsvWriter csv;
  private final Proof proof;
  private final StepGoal goal;
  private final Timestamps times;

  private ProofCsv(CsvWriter csv, Proof proof) {
    this.csv = csv;
    this.proof = proof;
    goal = proof.problem.goal();
    times = new Timestamps(goal.horizon.zone());
  }

  public static Content of(Plan plan) {
    return Csv.of(
        List.of("term", "circuit", "start", "end", "value"),
        csv -> new ProofCsv(csv, plan.proof()).write());
  }

  private void write() {
    Horizon horizon = goal.horizon;
    // Users' own checkers refuse a version that they do not know, so the oldest that fits is
    // written.
    number(ProofTerm.VERSION, proof.problem.hardLimits() == null ? 1 : ProofTerm.PRESENT_VERSION);
    stretch(ProofTerm.OPEN, "", horizon.openSecondOf(0), horizon.openSecondOf(horizon.steps()), 1);
    writeGoal(goal.goal);
    writeRules(proof.problem.cars().rules);
    writeMultipliers(proof.duals);
  }

  private void writeGoal(Goal given) {
    Circuits tree = given.circuits();
    tree.names()
        .forEach(
            name ->
                row(
                    ProofTerm.PARENT,
                    name,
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
                steps(ProofTerm.CIRCUIT_LOAD_KW, name, series.meanPerStep(goal.horizon)));
    numberUnlessZero(ProofTerm.DEMAND_CHARGE, given.demandCharge());
    given.peakSoFarKw().ifPresent(kw -> number(ProofTerm.PEAK_SO_FAR_KW, kw));
    numberUnlessZero(ProofTerm.ENERGY_VALUE, given.energyValue());
    numberUnlessZero(ProofTerm.NORM, given.objective() == Objective.TRACK ? given.norm() : 0);
    given.rampKw().ifPresent(kw -> number(ProofTerm.RAMP_KW, kw));
    HardLimits export = proof.problem.hardExportLimits();
    for (int circuit = 0; export != null && circuit < tree.size(); circuit++) {
      for (PowerSpan piece : export.room(circuit)) {
        stretch(
            ProofTerm.EXPORT_ROOM_KW, tree.name(circuit), piece.start(), piece.end(), piece.kw());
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
                      "",
                      "",
                      "",
                      new BigDecimal(share)
                          .round(new MathContext(17))
                          .stripTrailingZeros()
                          .toPlainString()));
    }
  }

  private void writeMultipliers(Duals duals) {
    Map.of(
            ProofTerm.SHARED_PRICE,
            Objects.requireNonNull(duals.shared()),
            ProofTerm.RAMP_PRICE,
            duals.ramp())
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByKey())
        .filter(term -> Vectors.maxAbs(term.getValue()) > 0)
        .forEach(term -> steps(term.getKey(), "", term.getValue()));
    long[] seconds = duals.slotSeconds();
    if (seconds != null) {
      steps(ProofTerm.STEP_PRICE, "", duals.step());
      duals
          .behind()
          .forEach(
              (circuit, row) ->
                  stretches(
                      ProofTerm.SLOT_PRICE,
                      goal.circuits.tree.name(circuit),
                      row.prices(),
                      place -> seconds[row.from() + place],
                      circuit != Circuits.CONNECTION));
    }
  }

  private void series(ProofTerm term, Optional<Series> series) {
    series.ifPresent(own -> steps(term, "", own.meanPerStep(goal.horizon)));
  }

  private void steps(ProofTerm term, String circuit, double[] values) {
    stretches(term, circuit, values, goal.horizon::startSecondOf, true);
  }

  private void stretches(
      ProofTerm term,
      String circuit,
      double[] values,
      IntToLongFunction secondOf,
      boolean joinsEqual) {
    for (int from = 0, to = 1; to <= values.length; to++) {
      if (to == values.length || !joinsEqual || values[to] != values[from]) {
        stretch(term, circuit, secondOf.applyAsLong(from), secondOf.applyAsLong(to), values[from]);
        from = to;
      }
    }
  }

  private void stretch(ProofTerm term, String circuit, long start, long end, double value) {
    row(term, circuit, times.format(start), times.format(end), textOf(value));
  }

  private void numberUnlessZero(ProofTerm term, double value) {
    if (value != 0) {
      number(term, value);
    }
  }

  private void number(ProofTerm term, double value) {
    row(term, "", "", "", textOf(value));
  }

  private static String textOf(double value) {
    return Double.isInfinite(value) ? "inf" : Decimals.exact(value);
  }

  private void row(ProofTerm term, String circuit, String start, String end, String value) {
    csv.writeRecord(Names.ofState(term), FormulaGuard.added(circuit), start, end, value);
  }
}
