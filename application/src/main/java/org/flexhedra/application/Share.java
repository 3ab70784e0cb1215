package org.flexhedra.application;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.application.internal.notes.InputWarnings;
import org.flexhedra.application.internal.notes.SharedConnectors;
import org.flexhedra.application.internal.stages.RowOutcomes;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.aggregate.SiteLoad;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.schedule.Schedules;
import org.jspecify.annotations.Nullable;

/** Some cars' part of a dispatch. The shares of all its cars add up to its load. */
public final class Share implements Scheduled {
  private final Schedules schedules;
  private final Load load;
  private final Aggregate aggregate;
  private final SessionCounts sessions;
  private final List<Problem> problems;
  private final @Nullable Plan plan;
  private final boolean isOneOfTheLogs;
  private final List<String> warnings;

  Share(
      Schedules schedules,
      Load load,
      Aggregate aggregate,
      RowOutcomes rowAccount,
      Dispatch dispatch) {
    this.schedules = schedules;
    this.load = load;
    this.aggregate = aggregate;
    sessions = rowAccount.counts();
    problems = rowAccount.problems();
    plan = null;
    List<Warning> found = InputWarnings.ofCars(schedules.cars());
    isOneOfTheLogs = dispatch.origin().covers(aggregate.origin());
    if (!isOneOfTheLogs) {
      found.add(
          new Warning(
              Warning.Kind.DOUBTFUL_INPUT,
              "These sessions are not one of the logs that were aggregated. That is fine for a part"
                  + " of one. If they have changed, or were read with other options, the shares"
                  + " will not add up to the optimum."));
    }
    found.addAll(InputWarnings.ofAggregating(rowAccount.cars.fleet));
    found.addAll(SharedConnectors.warningsOf(rowAccount.cars));
    warnings = rowAccount.spelling.sentences(found);
  }

  /** The share of a site with limits, whose plan tracked the site's load. */
  Share(Plan plan, SiteLoad site, boolean hardLimit) {
    this.plan = plan;
    schedules = plan.schedules();
    load = plan.load();
    aggregate = plan.aggregate();
    sessions = plan.sessions();
    problems = plan.problems();
    isOneOfTheLogs = site.origin.covers(aggregate.origin());
    List<Warning> found = new ArrayList<>();
    double offKw = Vectors.maxAbs(Vectors.minus(load.powerKw(), site.powerKw));
    if (offKw > StepGoal.LOAD_TOLERANCE * Math.max(1, Vectors.max(site.powerKw))) {
      found.add(
          new Warning(
              Warning.Kind.DOUBTFUL_INPUT,
              "The schedules are up to "
                  + Numbers.roundedApart(offKw, 0)
                  + " kW off the load that the dispatch gives "
                  + UserText.mention(site.name)
                  + ", as "
                  + whyOff(hardLimit)
                  + ". They keep the site's limits."));
    }
    found.addAll(InputWarnings.ofAggregating(schedules.cars().fleet, site.wiring.tree()));
    warnings =
        Stream.concat(plan.spelling.sentences(found).stream(), plan.warnings().stream()).toList();
  }

  private String whyOff(boolean hardLimit) {
    if (!isOneOfTheLogs) {
      return "these sessions are not the ones that were aggregated";
    }
    // A log's fingerprint leaves out its circuits.
    return hardLimit
        ? "the limits hold at every second"
        : "some cars are not on the circuits on which they were aggregated";
  }

  /** Whether these sessions are exactly one of the logs that were aggregated, or all of them. */
  @Internal
  public boolean isOneOfTheLogs() {
    return isOneOfTheLogs;
  }

  /**
   * The plan by which a site with limits follows its load. It is empty for cars that follow the
   * orders.
   */
  @Internal
  public Optional<Plan> plan() {
    return Optional.ofNullable(plan);
  }

  @Override
  public Schedules schedules() {
    return schedules;
  }

  @Override
  public Load load() {
    return load;
  }

  @Override
  public Aggregate aggregate() {
    return aggregate;
  }

  @Override
  public SessionCounts sessions() {
    return sessions;
  }

  @Override
  public List<Problem> problems() {
    return problems;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }
}
