package org.flexhedra.documents;

import java.util.function.Supplier;
import org.flexhedra.application.OptimiseRequest;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.internal.options.HorizonOptions;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.service.requests.DispatchQuestion;

/** A dispatch's options as the command line's {@code optimise} reads them. */
final class ReadDispatchQuestion extends ReadPricedQuestion implements DispatchQuestion {
  private final PlanOptions options;
  private final HorizonOptions steps;

  ReadDispatchQuestion(OptionValues values, PlanOptions options, RunInputs inputs) {
    super(values, options, inputs.notes());
    this.options = options;
    steps = new HorizonOptions(values, inputs.zone());
  }

  @Override
  public Horizon horizon(Supplier<Interval> stays) {
    return steps.forGoal(goal(), false, stays);
  }

  @Override
  public StayRounding rounding() {
    return steps.rounding();
  }

  @Override
  public OptimiseRequest.Builder request(Aggregate merged) {
    return options.solving(OptimiseRequest.builder(merged));
  }
}
