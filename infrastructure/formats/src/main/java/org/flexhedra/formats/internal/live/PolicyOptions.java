package org.flexhedra.formats.internal.live;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.internal.control.Chargers;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.GoalBuilder;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.internal.options.ChargerOptions;
import org.flexhedra.formats.internal.options.HorizonOptions;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.internal.options.LoopOptions;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.read.TimeText;
import org.flexhedra.formats.write.RunNotes;

/**
 * A live fleet's policy as it was sent, read once with all its files. It never changes, and can
 * serve several threads.
 */
public final class PolicyOptions {
  /**
   * The options of a plan, with a length in place of the horizon's ends, and what the chargers
   * accept.
   */
  public static final List<Option> OPTIONS =
      Option.join(PlanOptions.OF_A_PLAN, Option.in(Option.Group.LIVE)).stream()
          .filter(option -> !Set.of(Option.START, Option.END, Option.PREVIOUS).contains(option))
          .toList();

  /** The fields of {@code ocpp}. */
  public static final List<Option> OF_CHARGERS =
      List.of(Option.VERSION, Option.UNIT, Option.VOLTAGE, Option.MAX_PERIODS, Option.PHASES);

  /** The fields of {@code defaults}. */
  public static final List<String> OF_DEFAULTS = LoopOptions.OF_DEFAULTS;

  private static final Duration LONGEST_HORIZON = Duration.ofDays(14);
  private static final int SHORTEST_STEP_SECONDS = 60;

  public final PlanOptions plan;
  public final Duration horizon;

  /** What the options tell the controller. */
  public final Policy policy;

  /** How the policy's files were read. */
  public final RunNotes notes;

  /** The options must name their zone. */
  public PolicyOptions(OptionValues given, Instant setAt) {
    OptionValues options = withOneVoltage(given);

    ZoneId zone = options.zone().orElseThrow();
    RunInputs inputs = RunInputs.ofRequest(zone);
    plan = new PlanOptions(options, inputs);
    notes = inputs.notes();
    horizon = TimeText.duration(options, Option.HORIZON).orElse(Policy.USUAL_HORIZON);
    if (horizon.toSeconds() < SHORTEST_STEP_SECONDS || horizon.compareTo(LONGEST_HORIZON) > 0) {
      throw options.wrong(Option.HORIZON, "is out of range. Give a length from 1m to 14d");
    }
    if (TimeText.duration(options, Option.STEP)
        .filter(step -> step.toSeconds() < SHORTEST_STEP_SECONDS)
        .isPresent()) {
      throw options.wrong(
          Option.STEP,
          "is too short for a live fleet, which is planned at every step. Give 1m or more");
    }

    Chargers chargers = chargersOf(options);
    HorizonOptions steps = new HorizonOptions(options, zone);
    Policy.Horizons horizons =
        (now, goal) -> steps.forGoal(goal, true, () -> new Interval(now, now.plus(horizon)));
    PlanSettings settings =
        plan.requestOn(Fleet.of(), horizons.at(setAt.truncatedTo(ChronoUnit.SECONDS), plan.goal()))
            .batteries(List.of())
            .build()
            .task()
            .settings();

    policy =
        new Policy(
            settings,
            horizons,
            zone,
            chargers,
            LoopOptions.of(options),
            ReadingOptions.defaults(options),
            plan.batteries(),
            setAt);
  }

  /** The site's voltage is that of its chargers, wherever the policy states it. */
  private static OptionValues withOneVoltage(OptionValues policy) {
    Optional<Double> ofChargers = chargerValuesOf(policy).number(Option.VOLTAGE);
    Optional<Double> ofSite = policy.number(Option.VOLTAGE);
    if (ofChargers.isPresent() && ofSite.isPresent() && !ofChargers.equals(ofSite)) {
      throw policy.wrong(
          Option.VOLTAGE,
          "differs from ocpp.voltage, which is "
              + Numbers.plain(ofChargers.get())
              + ". A site has one voltage: give it once");
    }
    // Chargers may have any voltage where none is needed for limits in amperes.
    return ofChargers
        .filter(
            volts ->
                GoalBuilder.isLineVoltage(volts)
                    || new PlanOptions(policy, RunInputs.ofRequest(policy.zone().orElseThrow()))
                        .goal()
                        .limitsLines())
        .map(volts -> policy.with(Option.VOLTAGE, volts))
        .orElse(policy);
  }

  private static OptionValues chargerValuesOf(OptionValues policy) {
    Map<String, Object> fields =
        JsonTree.object(policy.raw(Option.OCPP).orElse(Map.of()), Option.OCPP.key());
    OptionValues.requireOnly(
        fields.keySet(), OF_CHARGERS.stream().map(Option::key).toList(), Option.OCPP.key() + ".");
    return OptionValues.of(fields, OF_CHARGERS);
  }

  private static Chargers chargersOf(OptionValues policy) {
    OptionValues own = chargerValuesOf(policy);
    ChargerOptions options =
        new ChargerOptions(
            policy.raw(Option.VOLTAGE).map(volts -> own.with(Option.VOLTAGE, volts)).orElse(own),
            Spelling.FIELDS);
    return new Chargers(
        policy.has(Option.OCPP) ? OcppVersion.named(options.version()) : null,
        options
            .request(ProfileRequest.ofCars(action -> {}, List.of()))
            .liveLimits(policy.flag(Option.HARD_LIMIT)));
  }
}
