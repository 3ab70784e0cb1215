package org.flexhedra.application;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.flexhedra.application.internal.notes.InputWarnings;
import org.flexhedra.application.internal.stages.RowOutcomes;
import org.flexhedra.application.internal.stages.SitesOptimum;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.AggregateBuilder;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.model.aggregate.SiteWiring;
import org.flexhedra.domain.internal.model.cars.Placement;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;

/**
 * The aggregate stage on its own. It takes sessions one at a time and keeps none, so a log of any
 * length fits.
 */
public final class Aggregator implements Consumer<Session> {
  /** The most adjusted sessions that {@link #problems} lists. All are counted. */
  public static final int MAX_LISTED = 100_000;

  private final AggregateBuilder builder;
  private final StayRounding rounding;
  private final Placement placement;
  private final StepGoal site;
  private final List<Problem> problems = new ArrayList<>();
  private Spelling spelling = Spelling.FLAGS;
  private long planned;
  private long skipped;
  private long adjusted;
  private long outside;
  private boolean anyCanDischarge;
  private boolean anyNamesCircuit;
  private boolean anyHasTripOrCurve;

  private Aggregator(Horizon horizon, StayRounding rounding, Goal site) {
    this.builder = Aggregate.builder(horizon, rounding, site);
    this.site = SiteWiring.limitsOf(site, horizon);
    this.rounding = rounding;
    this.placement = new Placement(horizon, rounding == StayRounding.WHOLE_STEPS);
  }

  /** Starts with no sessions. */
  public static Aggregator on(Horizon horizon, StayRounding rounding) {
    return on(horizon, rounding, Goal.builder().build());
  }

  /**
   * Starts the aggregate of a site, with no sessions.
   *
   * @param site has the site's circuits, limits, other load and generation. Its objective and its
   *     prices play no part
   */
  public static Aggregator on(Horizon horizon, StayRounding rounding, Goal site) {
    return new Aggregator(horizon, rounding, site);
  }

  /** Sets how problems and warnings name options. */
  @Internal
  public Aggregator spelling(Spelling spelling) {
    this.spelling = spelling;
    return this;
  }

  /** Adds a session. */
  @Override
  public void accept(Session session) {
    if (!placement.place(session)) {
      outside++;
      return;
    }
    planned++;
    anyCanDischarge |= session.canDischarge();
    anyNamesCircuit |= session.circuit().isPresent();
    anyHasTripOrCurve |= session.tripKwh().isPresent() || session.detail(Detail.CURVE).isPresent();
    builder.add(session);
    if (placement.adjusted && ++adjusted <= MAX_LISTED) {
      problems.add(RowOutcomes.adjustment(session, placement.leastKwh, rounding).spelt(spelling));
    }
  }

  /** Accounts for rows of the input that were no sessions. */
  public Aggregator skipped(List<Problem> rows) {
    problems.addAll(rows);
    skipped += rows.size();
    return this;
  }

  /**
   * Refuses input with any problem.
   *
   * @throws InvalidInputException if a row was skipped or adjusted
   */
  public void requireClean() {
    RowOutcomes.requireNone(problems());
  }

  /**
   * The aggregate of the sessions so far.
   *
   * @throws org.flexhedra.domain.goal.LimitTooLowException if the site's limits cannot serve its
   *     cars
   */
  public Aggregate aggregate() {
    Aggregate fleet = builder.build();
    if (!fleet.sites().isEmpty()) {
      SitesOptimum.requireServes(fleet.asSites().get(0), fleet.horizon());
    }
    return fleet;
  }

  /** What the user should know of the aggregate. */
  public List<String> warnings() {
    List<Warning> found =
        InputWarnings.ofAggregating(
            anyCanDischarge, anyNamesCircuit && site.circuits.tree.size() == 1, anyHasTripOrCurve);
    found.addAll(InputWarnings.ofAggregatedSite(site, planned > 0 && !anyNamesCircuit));
    return spelling.sentences(found);
  }

  /** What became of the rows so far. */
  public SessionCounts sessions() {
    return new SessionCounts(planned, skipped, adjusted, outside);
  }

  /** The skipped and adjusted rows, by line. */
  public List<Problem> problems() {
    return problems.stream().sorted(Comparator.comparingInt(Problem::line)).toList();
  }
}
