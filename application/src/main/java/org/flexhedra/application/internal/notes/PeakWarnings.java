package org.flexhedra.application.internal.notes;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.PeakRules;
import org.flexhedra.domain.goal.Tariff;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Times;

/** The warnings about how a request's demand charges are measured and billed. */
final class PeakWarnings {
  private static final Duration USUAL_WINDOW = Duration.ofMinutes(15);

  private PeakWarnings() {}

  static List<Warning> of(StepGoal steps) {
    List<Warning> warnings = new ArrayList<>();
    Goal goal = steps.goal;
    PeakRules rules = goal.peaks();
    if (goal.billing().isPresent() && !rules.hasCharges()) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT, Option.BILLING + " has no effect without a demand charge."));
    }
    if (rules.prorates && !rules.hasCharges() && goal.tariff().isEmpty()) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT, Option.PRORATE + " has no effect without a demand charge."));
    } else if (rules.prorates && rules.rolling != null && rules.rolling.replayed() == null) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              Option.PRORATE + " has no effect on a live fleet, which pays for whole periods."));
    }
    if (rules.hasCharges() && (goal.tariff().isPresent() || !goal.demandCharges().isEmpty())) {
      addSteps(warnings, goal, steps.horizon);
    }
    return warnings;
  }

  private static void addSteps(List<Warning> warnings, Goal goal, Horizon horizon) {
    Optional<Duration> stated = goal.tariff().flatMap(Tariff::demandWindow);
    Duration window = stated.orElse(USUAL_WINDOW);
    if (stated.isPresent()
        ? !window.equals(horizon.step())
        : window.compareTo(horizon.step()) < 0) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "Each peak is the mean of a step of "
                  + Times.format(horizon.step())
                  + ", but "
                  + (stated.isPresent() ? "the tariff measures" : "most utilities measure")
                  + " it over "
                  + Times.format(window)
                  + ". For the bill of such a meter, set "
                  + Option.STEP
                  + " "
                  + Times.format(window)
                  + "."));
    }
    long offset = horizon.start().atZone(horizon.zone()).toLocalTime().toSecondOfDay();
    goal.peaks().all.stream()
        .filter(rule -> !rule.charge().countsAllHours())
        .filter(
            rule ->
                rule.charge().resolutionSeconds() % horizon.stepSeconds() != 0
                    || offset % horizon.stepSeconds() != 0)
        .findFirst()
        .ifPresent(
            rule ->
                warnings.add(
                    new Warning(
                        Warning.Kind.ASSUMPTION,
                        "The times of the demand charge "
                            + UserText.quote(rule.name())
                            + " may start or end within a step, and all of such a step counts"
                            + " toward its peak. To avoid that, set "
                            + Option.STEP
                            + " and "
                            + Option.START
                            + " to fit those times.")));
  }
}
