package org.flexhedra.documents;

import org.flexhedra.application.SimulationOptions;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.ReplayOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.internal.options.SizingOptions;
import org.flexhedra.service.requests.ReplayQuestion;

/** The options of a replay or a sizing as the command line reads them. */
final class ReadReplayQuestion extends ReadPlanQuestion implements ReplayQuestion {
  private final SimulationOptions site;
  private final double missingPercent;

  ReadReplayQuestion(OptionValues values, RunInputs inputs) {
    super(values, new PlanOptions(values, inputs), inputs.notes());
    if (values.raw(Option.HISTORY).filter(PlanOptions.OWN_HISTORY::equals).isPresent()) {
      throw values.wrong(
          Option.HISTORY,
          "is the log that is replayed, whose earlier rows the plans learn from anyway. Leave it"
              + " out, or give an older log as a file");
    }
    site = ReplayOptions.of(values, inputs);
    missingPercent = SizingOptions.missingPercent(values);
  }

  @Override
  public SimulationOptions site() {
    return site;
  }

  @Override
  public Interval staysOf(Fleet log) {
    return options.staysOf(log);
  }

  @Override
  public double missingPercent() {
    return missingPercent;
  }
}
