package org.flexhedra.formats.internal.proof;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.proof.AuditFailure;
import org.flexhedra.domain.internal.checking.proof.FileRounding;
import org.flexhedra.domain.internal.model.cars.CallRule;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.StatedStays;
import org.flexhedra.domain.internal.model.cost.BilledPeak;
import org.flexhedra.domain.internal.model.cost.CostTerms;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.ProofTerm;
import org.flexhedra.formats.write.ReserveCsv;

/** Puts the goal, the rules and the multipliers together again from a plan's files. */
final class StoredQuestion {
  private final StoredTerms terms;
  private final StoredLoads loads;
  private final Horizon horizon;
  private final Circuits tree;
  private final SiteLimits site;

  StoredQuestion(StoredTerms terms, StoredLoads loads, Horizon steps) {
    this.terms = terms;
    this.loads = loads;
    AuditFailure.unless(
        terms.number(ProofTerm.VERSION).isPresent() && terms.number(ProofTerm.OPEN).isPresent(),
        () -> PlanFiles.PROOF + " lacks its first rows.");
    PowerSpan open = terms.ofTheConnection(ProofTerm.OPEN).get(0);
    horizon =
        steps.openBetween(Instant.ofEpochSecond(open.start()), Instant.ofEpochSecond(open.end()));
    Circuits.Builder wiring = Circuits.builder();
    terms.parents.forEach((name, parent) -> wiring.add(name, parent, Double.POSITIVE_INFINITY));
    terms.rotations.forEach(wiring::rotation);
    terms
        .of(ProofTerm.LIMIT_A)
        .forEach(
            (name, rows) -> {
              if (!name.isEmpty()) {
                wiring.limitA(name, rows.get(0).kw());
              }
            });
    tree = wiring.build();
    site =
        new SiteLimits(
            tree,
            terms.number(ProofTerm.LIMIT_A).orElse(Double.POSITIVE_INFINITY),
            terms.number(ProofTerm.VOLTAGE).orElse(SiteLimits.USUAL_VOLTS));
  }

  StepGoal goal(Objective objective) {
    Goal.Builder goal =
        Goal.builder()
            .objective(objective)
            .circuits(tree)
            .limitA(site.limitA(Circuits.CONNECTION))
            .voltage(site.volts);
    Map.<ProofTerm, Consumer<Series>>of(
            ProofTerm.PRICE,
            goal::prices,
            ProofTerm.EXPORT_PRICE,
            goal::exportPrice,
            ProofTerm.PRICE_SLOPE,
            goal::priceSlope,
            ProofTerm.SIGNAL_KW,
            goal::signal,
            ProofTerm.BASE_LOAD_KW,
            goal::baseLoad,
            ProofTerm.GENERATION_KW,
            goal::generation,
            ProofTerm.LIMIT_KW,
            goal::limit,
            ProofTerm.EXPORT_LIMIT_KW,
            goal::exportLimit)
        .forEach(
            (term, setter) ->
                terms.perStep(term, "", horizon).map(StoredQuestion::seriesOf).ifPresent(setter));
    Map.<ProofTerm, Consumer<Series>>of(
            ProofTerm.POSITION_KW,
            goal::position,
            ProofTerm.BUY_PRICE,
            goal::buyPrice,
            ProofTerm.SELL_PRICE,
            goal::sellPrice,
            ProofTerm.RESERVE_KW,
            goal::reserve,
            ProofTerm.RESERVE_PRICE,
            goal::reservePrice)
        .forEach(
            (term, setter) ->
                terms.perStep(term, "", horizon).map(StoredQuestion::seriesOf).ifPresent(setter));
    terms
        .number(ProofTerm.RESERVE_BLOCK_SECONDS)
        .ifPresent(seconds -> goal.reserveBlock(Duration.ofSeconds((long) seconds)));
    terms
        .number(ProofTerm.RESERVE_DURATION_SECONDS)
        .ifPresent(seconds -> goal.reserveDuration(Duration.ofSeconds((long) seconds)));
    Map.<ProofTerm, DoubleConsumer>of(
            ProofTerm.DEMAND_CHARGE,
            goal::demandCharge,
            ProofTerm.PEAK_SO_FAR_KW,
            goal::peakSoFar,
            ProofTerm.ENERGY_VALUE,
            goal::energyValue,
            ProofTerm.NORM,
            goal::norm,
            ProofTerm.RAMP_KW,
            goal::ramp,
            ProofTerm.FIRM_GENERATION_PERCENT,
            goal::firmGenerationPercent)
        .forEach((term, setter) -> terms.number(term).ifPresent(setter));
    terms
        .of(ProofTerm.CIRCUIT_LOAD_KW)
        .keySet()
        .forEach(
            name ->
                goal.circuitLoad(
                    name,
                    seriesOf(
                        terms.perStep(ProofTerm.CIRCUIT_LOAD_KW, name, horizon).orElseThrow())));
    terms
        .byPlace(ProofTerm.UNEVEN_LOAD_KW)
        .keySet()
        .forEach(
            place ->
                goal.unevenLoad(
                    new Goal.Line(place.circuit(), ProofTerm.LINES.indexOf(place.line())),
                    seriesOf(
                        terms.perStep(ProofTerm.UNEVEN_LOAD_KW, place, horizon).orElseThrow())));
    loads.limitKw.forEach((name, kw) -> goal.circuitLimit(name, seriesOf(kw)));
    List<BilledPeak> peaks = peaks();
    if (peaks.isEmpty()
        && terms.number(ProofTerm.VERSION).orElseThrow() < ProofTerm.VERSION_OF_PEAKS) {
      return new StepGoal(goal.build(), horizon);
    }
    if (terms.of(ProofTerm.PRICE).isEmpty() && terms.number(ProofTerm.DEMAND_CHARGE).isEmpty()) {
      goal.prices(Series.constant(0)); // The peaks may be all that there is to pay.
    }
    return peaks.isEmpty()
        ? new StepGoal(goal.build(), horizon)
        : new StepGoal(goal.build(), horizon, peaks);
  }

  /** The peaks that have names. Each name starts with the period. */
  private List<BilledPeak> peaks() {
    long[] seconds = StoredTerms.boundariesOf(horizon);
    List<BilledPeak> peaks = new ArrayList<>();
    terms
        .byPlace(ProofTerm.PEAK_PRICE)
        .forEach(
            (place, prices) -> {
              String[] name = place.circuit().split(" ", 2);
              List<PowerSpan> soFar = terms.at(ProofTerm.PEAK_SO_FAR_KW, place);
              AuditFailure.unless(
                  name.length == 2
                      && prices.size() == 1
                      && prices.get(0).kw() > 0
                      && soFar.size() <= 1
                      && soFar.stream().allMatch(row -> row.kw() >= 0),
                  () ->
                      PlanFiles.PROOF
                          + " must give the peak "
                          + UserText.quote(place.circuit())
                          + " a period, a name, one price above 0, and at most one peak so far from"
                          + " 0 up.");
              int[] steps =
                  terms.at(ProofTerm.PEAK_TIME, place).stream()
                      .map(time -> terms.between(ProofTerm.PEAK_TIME, List.of(time), seconds))
                      .flatMapToInt(
                          row -> IntStream.range(row.from(), row.from() + row.prices().length))
                      .sorted()
                      .distinct()
                      .toArray();
              peaks.add(
                  new BilledPeak(
                      name[1],
                      name[0],
                      steps,
                      prices.get(0).kw(),
                      soFar.isEmpty() ? 0 : soFar.get(0).kw(),
                      0));
            });
    return peaks;
  }

  private static Series seriesOf(double[] values) {
    return steps -> values.clone();
  }

  CarRules rules(StepGoal goal) {
    OptionalDouble price = terms.number(ProofTerm.SHORTFALL_PRICE);
    return CarRules.plain(terms.number(ProofTerm.WHOLE_STEPS).orElse(0) != 0, true)
        .servingGoal(goal.goal)
        .withMargin((long) terms.number(ProofTerm.MARGIN_SECONDS).orElse(0))
        .withCalls(
            goal.reserve == null
                ? null
                : CallRule.of(goal.goal.market().reserveDuration())
                    .excusing(terms.excused.stream()))
        .withHedge(
            price.isEmpty()
                ? null
                : new Hedge(
                    StatedStays.ofShares(
                        terms.ofTheConnection(ProofTerm.STAY_SHARE).stream()
                            .mapToDouble(PowerSpan::kw)),
                    price.getAsDouble()));
  }

  /** The reserve that a plan's table states for each step. */
  double[] heldKw(Input table) {
    double[] heldKw = Vectors.filled(horizon.steps(), Double.NaN);
    StrictTable.read(
        table,
        rows -> {
          int[] columns = ReserveCsv.COLUMNS.stream().mapToInt(rows::column).toArray();
          return () ->
              IntStream.range(0, heldKw.length)
                  .filter(
                      step ->
                          horizon.openSecondOf(step) >= rows.second(columns[0])
                              && horizon.openSecondOf(step + 1) <= rows.second(columns[1]))
                  .forEach(step -> heldKw[step] = rows.number(columns[2]));
        });
    AuditFailure.unless(
        Arrays.stream(heldKw).allMatch(kw -> kw >= 0),
        () -> PlanFiles.RESERVE + " lacks the reserve of some steps.");
    return heldKw;
  }

  /** Some fuses by the numbers of this wiring. Each must cover the time in which cars may run. */
  HardLimits fuses(Function<String, List<PowerSpan>> roomByName, boolean export) {
    List<List<PowerSpan>> rooms =
        IntStream.range(0, site.count())
            .mapToObj(
                limit ->
                    site.isLine(limit)
                        ? terms.at(
                            export ? ProofTerm.LINE_EXPORT_ROOM_KW : ProofTerm.LINE_ROOM_KW,
                            ProofTerm.Place.of(site, limit))
                        : roomByName.apply(tree.name(limit)))
            .toList();
    AuditFailure.unless(
        site.lines().noneMatch(line -> rooms.get(line).isEmpty()),
        () -> PlanFiles.PROOF + " lacks the room of a line under the hard limit.");
    for (List<PowerSpan> room : rooms) {
      AuditFailure.unless(
          room.isEmpty()
              || (room.get(0).start() <= horizon.openSecondOf(0)
                  && room.get(room.size() - 1).end() >= horizon.openSecondOf(horizon.steps())
                  && IntStream.range(1, room.size())
                      .allMatch(at -> room.get(at).start() == room.get(at - 1).end())),
          () -> "The room under a hard limit has a gap in time.");
    }
    return new HardLimits(site, export, rooms::get);
  }

  Duals duals(CostTerms costs, boolean hasFuses) {
    double[] none = new double[horizon.steps()];
    double[] shared =
        Duals.sharedOf(
            costs,
            terms.perStep(ProofTerm.SHARED_PRICE, "", horizon).orElse(none),
            terms.perStep(ProofTerm.RESERVE_SHARED_PRICE, "", horizon).orElse(none));
    List<BilledPeak> named =
        costs.isMoney() ? peaks().stream().filter(BilledPeak::hasSteps).toList() : List.of();
    for (int term = 0; term < named.size(); term++) {
      BilledPeak peak = named.get(term);
      System.arraycopy(
          terms
              .perStep(ProofTerm.SHARED_PRICE, peak.period() + " " + peak.name(), horizon)
              .orElse(none),
          0,
          shared,
          term * none.length,
          none.length);
    }
    double[] ramp = terms.perStep(ProofTerm.RAMP_PRICE, "", horizon).orElse(none);
    List<PowerSpan> slots = terms.ofTheConnection(ProofTerm.SLOT_PRICE);
    Map<Integer, Duals.Row> rows = new TreeMap<>();
    if (slots.isEmpty()) {
      List<Duals.OnLine> lines = surcharges(StoredTerms.boundariesOf(horizon));
      // The tables' marginal prices include the lines' surcharges.
      byNumber(loads.marginalPrices)
          .forEach(
              (circuit, prices) ->
                  rows.put(
                      circuit,
                      new Duals.Row(
                          0,
                          Vectors.minus(
                              prices, Duals.evenSurcharges(lines, site, circuit, prices.length)))));
      return new Duals(
          Objects.requireNonNull(rows.remove(Circuits.CONNECTION)).prices(),
          shared,
          ramp,
          null,
          rows,
          lines);
    }
    long[] seconds =
        LongStream.concat(
                slots.stream().mapToLong(PowerSpan::start),
                LongStream.of(slots.get(slots.size() - 1).end()))
            .toArray();
    AuditFailure.unless(
        hasFuses && cutsTheSteps(seconds),
        () ->
            PlanFiles.PROOF + " has slots that do not cut the steps of a plan under a hard limit.");
    byNumber(terms.of(ProofTerm.SLOT_PRICE))
        .forEach(
            (circuit, pieces) ->
                rows.put(circuit, terms.between(ProofTerm.SLOT_PRICE, pieces, seconds)));
    return new Duals(
        terms.perStep(ProofTerm.STEP_PRICE, "", horizon).orElse(none),
        shared,
        ramp,
        seconds,
        rows,
        surcharges(seconds));
  }

  private List<Duals.OnLine> surcharges(long[] seconds) {
    List<Duals.OnLine> surcharges = new ArrayList<>();
    for (ProofTerm term : List.of(ProofTerm.LINE_PRICE, ProofTerm.LINE_EXPORT_PRICE)) {
      for (int line : site.lines().toArray()) {
        List<PowerSpan> pieces = terms.at(term, ProofTerm.Place.of(site, line));
        if (!pieces.isEmpty()) {
          surcharges.add(
              new Duals.OnLine(
                  line, term == ProofTerm.LINE_EXPORT_PRICE, terms.between(term, pieces, seconds)));
        }
      }
    }
    return surcharges;
  }

  /**
   * The currents that the table of circuits states, by the number of each line. Its limits must be
   * those of the proof.
   */
  Map<Integer, double[]> amperes() {
    for (int circuit = 0; circuit < tree.size(); circuit++) {
      double limitA = site.limitA(circuit);
      String name = site.nameOf(circuit);
      AuditFailure.unless(
          Arrays.stream(
                  loads.limitA.getOrDefault(
                      tree.name(circuit), new double[] {Double.POSITIVE_INFINITY}))
              .allMatch(
                  stated ->
                      stated == limitA || Math.abs(stated - limitA) <= FileRounding.LAST_DECIMAL),
          () ->
              PlanFiles.CIRCUITS
                  + " and "
                  + PlanFiles.PROOF
                  + " differ in the limit_a of "
                  + name
                  + ".");
    }
    return site.lines()
        .boxed()
        .collect(
            Collectors.toMap(
                line -> line,
                line -> Objects.requireNonNull(loads.amperes.get(ProofTerm.Place.of(site, line)))));
  }

  private boolean cutsTheSteps(long[] seconds) {
    return IntStream.range(1, seconds.length).allMatch(at -> seconds[at] > seconds[at - 1])
        && seconds[0] == horizon.openSecondOf(0)
        && seconds[seconds.length - 1] == horizon.openSecondOf(horizon.steps())
        && IntStream.range(0, horizon.steps())
            .allMatch(step -> Arrays.binarySearch(seconds, horizon.openSecondOf(step)) >= 0);
  }

  <T> Map<Integer, T> byNumber(Map<String, T> byName) {
    Map<Integer, T> values = new TreeMap<>();
    byName.forEach(
        (name, value) -> {
          int circuit = name.isEmpty() ? Circuits.CONNECTION : tree.numberOf(name);
          AuditFailure.unless(
              circuit >= 0,
              () -> "The circuit " + UserText.quote(name) + " is not in " + PlanFiles.PROOF + ".");
          values.put(circuit, value);
        });
    return values;
  }
}
