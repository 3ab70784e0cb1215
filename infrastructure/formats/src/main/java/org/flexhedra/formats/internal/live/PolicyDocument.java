package org.flexhedra.formats.internal.live;

import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.flexhedra.application.internal.control.Chargers;
import org.flexhedra.application.internal.control.SessionFields;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.internal.options.HorizonOptions;
import org.flexhedra.formats.internal.options.OptionValues;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.write.RunNotes;

/**
 * A live fleet's standing request, read once with all its files. It never changes, and can serve
 * several threads.
 */
public final class PolicyDocument {
  /**
   * Those of a plan, with a length in place of the horizon's ends, and what the chargers accept.
   */
  public static final List<Option> OPTIONS =
      Option.join(PlanOptions.OF_A_PLAN, Option.in(Option.Group.LIVE)).stream()
          .filter(option -> !Set.of(Option.START, Option.END, Option.PREVIOUS).contains(option))
          .toList();

  private static final Duration USUAL_HORIZON = Duration.ofHours(24);
  private static final Duration LONGEST_HORIZON = Duration.ofDays(14);
  private static final int SHORTEST_STEP_SECONDS = 60;

  public final OptionValues options;
  public final PlanOptions plan;
  public final ZoneId zone;
  public final Duration horizon;
  public final Chargers chargers;
  public final SessionFields sessions;

  /** When it was set. Its peak so far holds for that month. */
  public final Instant setAt;

  private final Circuits circuits;
  private final RunNotes notes;
  private final Map<String, StationaryBattery> batteries = new LinkedHashMap<>();

  /** The options must name their zone. */
  public PolicyDocument(OptionValues options, Instant setAt) {
    this.options = options;
    this.setAt = setAt;
    zone = options.zone().orElseThrow();
    RunInputs inputs = RunInputs.ofRequest(zone);
    plan = new PlanOptions(options, inputs);
    notes = inputs.notes();
    circuits = plan.goal().circuits();
    horizon = options.duration(Option.HORIZON).orElse(USUAL_HORIZON);
    if (horizon.toSeconds() < SHORTEST_STEP_SECONDS || horizon.compareTo(LONGEST_HORIZON) > 0) {
      throw options.wrong(Option.HORIZON, "is out of range. Give a length from 1m to 14d");
    }
    if (options
        .duration(Option.STEP)
        .filter(step -> step.toSeconds() < SHORTEST_STEP_SECONDS)
        .isPresent()) {
      throw options.wrong(
          Option.STEP,
          "is too short for a live fleet, which is planned at every step. Give 1m or more");
    }
    chargers = new Chargers(options.raw(Option.OCPP), options.flag(Option.HARD_LIMIT));
    sessions = new SessionFields(options, zone);
    for (StationaryBattery battery : plan.batteries()) {
      if (batteries.put(battery.id(), battery) != null) {
        throw new InvalidInputException(
            Option.BATTERIES
                + " has the id "
                + UserText.quote(battery.id())
                + " twice. Give each its own.");
      }
    }
  }

  /** The site's own battery with this id, if it has one. */
  public Optional<StationaryBattery> battery(String id) {
    return Optional.ofNullable(batteries.get(id));
  }

  /** The steps of a plan that is made at a moment, from the one under way. */
  public Horizon horizonAt(Instant now, Goal goal) {
    return new HorizonOptions(options, zone)
        .forGoal(goal, true, () -> new Interval(now, now.plus(horizon)));
  }

  /** Notes for one plan, which start with how the policy's files were read. */
  public RunNotes notes() {
    RunNotes own = new RunNotes();
    notes.readings().forEach(own::add);
    notes.currency().ifPresent(own::currency);
    return own;
  }

  /** The number of a session's circuit. {@code place} goes before the field's name in a refusal. */
  public int circuitOf(Session session, String place) {
    int circuit =
        circuits.size() == 1
            ? Circuits.CONNECTION
            : session.circuit().map(circuits::numberOf).orElse(Circuits.CONNECTION);
    if (circuit < 0) {
      throw new InvalidInputException(
          place
              + "circuit: "
              + UserText.quote(session.circuit().orElse(""))
              + " is not in the policy's "
              + Option.CIRCUITS
              + ". Add it there, or give one of: "
              + UserText.shown(String.join(", ", circuits.names()), 300)
              + ".");
    }
    return circuit;
  }

  /** Refuses a car that cannot be planned under this policy. */
  public void check(Session session, String place) {
    circuitOf(session, place);
    if (batteries.containsKey(session.id())) {
      throw new InvalidInputException(
          place
              + "id: "
              + UserText.quote(session.id())
              + " is one of the policy's "
              + Option.BATTERIES
              + ". Give each its own.");
    }
    try {
      chargers.check(session);
    } catch (InvalidInputException unfit) {
      throw new InvalidInputException(
          place
              + (session.connector().orElse(1) == 0 ? "connector: " : "transaction: ")
              + unfit.message(Spelling.MARKED),
          unfit);
    }
  }

  /** A second since the epoch as a message has it: in the site's zone, and to the minute. */
  public String minuteOf(long second) {
    return Times.local(Instant.ofEpochSecond(second).truncatedTo(ChronoUnit.MINUTES), zone);
  }

  /** The peak that it states for the month of a time, which is 0 in any but its first. */
  public double peakSoFarKw(Instant time) {
    return YearMonth.from(setAt.atZone(zone)).equals(YearMonth.from(time.atZone(zone)))
        ? options.number(Option.PEAK_SO_FAR).orElse(0.0)
        : 0;
  }
}
