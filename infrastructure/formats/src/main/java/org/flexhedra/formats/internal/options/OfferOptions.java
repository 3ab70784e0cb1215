package org.flexhedra.formats.internal.options;

import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.application.OfferRequest;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.read.Percentages;
import org.flexhedra.formats.read.TimeText;

/** Turns options into the request for an offer, for both shells. */
public final class OfferOptions {
  private static final List<Option> OF_THE_GOAL =
      List.of(
          Option.PRICES,
          Option.SURCHARGE,
          Option.TAX,
          Option.PRICE_SLOPE,
          Option.ENERGY_VALUE,
          Option.BASE_LOAD,
          Option.GENERATION,
          Option.FIRM_GENERATION,
          Option.LIMIT,
          Option.RESERVE_PRICE,
          Option.RESERVE_BLOCK,
          Option.RESERVE_DURATION);

  /** The options of an offer, apart from those that say how to read its log. */
  public static final List<Option> OF_AN_OFFER =
      Stream.of(
              List.of(Option.START, Option.END, Option.STEP),
              Option.in(Option.Group.OFFERING),
              Stream.of(Option.values())
                  .filter(option -> OF_THE_GOAL.contains(option.series().orElse(option)))
                  .toList(),
              List.of(
                  Option.SOLVER,
                  Option.TIME_LIMIT,
                  Option.MAX_POWER,
                  Option.EFFICIENCY,
                  Option.STRICT),
              Option.in(Option.Group.FILES))
          .flatMap(List::stream)
          .toList();

  private final OptionValues values;
  private final RunInputs inputs;
  private final PlanOptions plan;

  /** Reads the goal, with the files that it names. */
  public OfferOptions(OptionValues values, RunInputs inputs) {
    this.values = values;
    this.inputs = inputs;
    plan = new PlanOptions(values, inputs);
  }

  /** The options that an offer shares with a plan, such as a feed of prices. */
  public PlanOptions shared() {
    return plan;
  }

  /** The steps to offer. */
  public Horizon horizon() {
    return new HorizonOptions(values, inputs.zone()).forOffer(plan.goal());
  }

  /** The request for an offer from a log. */
  public OfferRequest.Builder request(Fleet log, List<Problem> skipped) {
    OfferRequest.Builder request = plan.solving(OfferRequest.builder(log, horizon()));
    Percentages.of(values, Option.CONFIDENCE).ifPresent(request::confidencePercent);
    TimeText.days(values, Option.DAYS).ifPresent(request::days);
    values.whole(Option.LEARN_FROM).ifPresent(request::learnFrom);
    values.whole(Option.BACKTEST).ifPresent(request::backtest);
    return request.skipped(skipped).strict(values.flag(Option.STRICT));
  }
}
