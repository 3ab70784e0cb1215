package org.flexhedra.documents;

import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.service.ReadingNote;
import org.flexhedra.service.requests.PlanQuestion;

/** A plan's options as the command line reads them, so that the two shells cannot disagree. */
class ReadPlanQuestion extends ReadPricedQuestion implements PlanQuestion {
  final PlanOptions options;

  ReadPlanQuestion(OptionValues values, PlanOptions options, RunNotes notes) {
    super(values, options, notes);
    this.options = options;
  }

  @Override
  public Goal goalAt(Series prices) {
    return options.goalAt(prices);
  }

  @Override
  public List<StationaryBattery> batteries() {
    return options.batteries();
  }

  @Override
  public boolean wantsOwnHistory() {
    return options.wantsOwnHistory();
  }

  @Override
  public void history(Fleet sessions, int skippedRows, ReadingNote reading) {
    options.history(sessions, skippedRows, Notes.readingOf(reading));
  }

  @Override
  public Horizon horizon(Supplier<Interval> stays) {
    return options.horizon(stays);
  }

  @Override
  public PlanRequest.Builder request(Fleet fleet, List<Problem> skipped, Supplier<Interval> stays) {
    return options.request(fleet, skipped, stays);
  }

  @Override
  public PlanRequest.Builder requestOn(Fleet fleet, Horizon horizon) {
    return options.requestOn(fleet, horizon);
  }

  @Override
  public Horizon signalHorizon(Supplier<Interval> stays) {
    return options.signalHorizon(stays);
  }

  @Override
  public PlanRequest.Builder signalCheck(Fleet fleet, List<Problem> skipped) {
    return options.signalCheck(fleet, skipped);
  }
}
