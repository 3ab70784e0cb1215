package org.flexhedra.formats.internal.options;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.flexhedra.application.SimulationOptions;
import org.flexhedra.application.internal.control.ClosedLoop;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fault;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.Percentages;
import org.flexhedra.formats.read.SeriesKind;

/** Reads the options that say how the site of a replay behaves. */
public final class ReplayOptions {
  /** The options of a replay, apart from those that say how to read its log. */
  public static final List<Option> OF_A_REPLAY =
      Option.join(
          Option.in(
              Option.Group.GOAL,
              Option.Group.CARS,
              Option.Group.DRIVERS,
              Option.Group.REPLAY,
              Option.Group.SOLVING,
              Option.Group.SCHEDULING,
              Option.Group.HORIZON,
              Option.Group.SESSIONS,
              Option.Group.DISCHARGING,
              Option.Group.FILES),
          LoopOptions.OPTIONS);

  private ReplayOptions() {}

  public static SimulationOptions of(OptionValues values, RunInputs inputs) {
    ClosedLoop loop = LoopOptions.of(values);
    SimulationOptions.Builder options =
        SimulationOptions.builder().confirm(loop.confirms()).headroomKw(loop.headroomKw());
    if (loop.defaults().staySeconds() > 0) {
      options.defaultStay(Duration.ofSeconds(loop.defaults().staySeconds()));
    }
    if (!Double.isNaN(loop.defaults().energyKwh())) {
      options.defaultEnergyKwh(loop.defaults().energyKwh());
    }
    if (values.has(Option.SEED) && !values.has(Option.FAULTS)) {
      throw new InvalidInputException(
          Option.SEED
              + " chooses the stays that have faults, and no fault is named. Add "
              + Option.FAULTS
              + ".");
    }
    values.whole(Option.SEED).ifPresent(options::seed);
    values
        .text(Option.FAULTS)
        .map(text -> OptionValues.listedPairs(Option.FAULTS, text))
        .orElse(Map.of())
        .forEach(
            (name, share) ->
                options.fault(
                    faultNamed(name),
                    Percentages.parse(share.toString(), Option.FAULTS + " " + name + ":")));
    new SeriesValues(values, inputs)
        .read(Option.ACTUAL_BASE_LOAD, SeriesKind.ACTUAL_BASE_LOAD)
        .ifPresent(options::actualBaseLoad);
    return options.build();
  }

  private static Fault faultNamed(String name) {
    try {
      return Names.choice(name, Fault.values(), "fault");
    } catch (InvalidInputException unknown) {
      throw new InvalidInputException(Option.FAULTS + ": " + unknown.message(), unknown);
    }
  }
}
