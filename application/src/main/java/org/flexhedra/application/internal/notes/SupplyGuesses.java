package org.flexhedra.application.internal.notes;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.charger.Supply;

/**
 * Warns of the cars whose OCPP charging profiles rest on a guess: of the number of phases, or of
 * the voltage of a DC charger. With a wrong guess, a car draws more or less power than was planned.
 * Add the sessions one by one, and then ask for the warnings. A plan and a live fleet make the same
 * guesses, but their warnings name different places to give the true values.
 */
public final class SupplyGuesses {
  static final String PHASE_RULE = "Cars above 7.4 kW are taken to have three and the others one";
  private static final String DC_FAULT = "where amperes depend on the battery's voltage";

  private final Supply supply;
  private final FirstFew guessedPhases = new FirstFew();
  private final FirstFew dcInAmps = new FirstFew();

  public SupplyGuesses(Supply supply) {
    this.supply = supply;
  }

  public void add(Session session) {
    if (!session.isStationary() && supply.guessesPhases(session)) {
      guessedPhases.add(() -> UserText.mention(session.id()).toString());
    }
    if (!session.isStationary() && supply.inAmps() && supply.isSurelyDc(session)) {
      dcInAmps.add(() -> UserText.mention(session.id()).toString());
    }
  }

  /** The warnings for a plan's profiles. The way out is a column of the log, or an option. */
  public List<Warning> ofPlan() {
    return warnings(
        "Sessions that state no phases: "
            + Numbers.count(guessedPhases.count())
            + ". "
            + PHASE_RULE
            + ", at "
            + Numbers.plain(supply.volts())
            + " V. Add a phases column, or "
            + Option.PHASES
            + ".",
        "Sessions with the phases dc, or with none and above 44 kW, are taken to be DC, "
            + DC_FAULT
            + ". "
            + dcAssumption()
            + " Use "
            + Option.UNIT
            + " W for them.");
  }

  /** The warnings for a live fleet, which name the cars. The way out is an event, or the policy. */
  public List<Warning> ofLiveFleet() {
    return warnings(
        "The phases of these cars are guessed: "
            + guessedPhases.joined(", ")
            + ". "
            + PHASE_RULE
            + ". With a wrong guess, a car draws more or less than planned. Give "
            + Option.PHASES
            + " in each arrival, or in the policy's "
            + Option.OCPP
            + ".",
        "These cars are taken to be on DC chargers, "
            + DC_FAULT
            + ": "
            + dcInAmps.joined(", ")
            + ". "
            + dcAssumption()
            + " Set "
            + Option.UNIT
            + " to W in the policy's "
            + Option.OCPP
            + ".");
  }

  private List<Warning> warnings(String ofPhases, String ofDc) {
    List<Warning> warnings = new ArrayList<>();
    if (guessedPhases.count() > 0) {
      warnings.add(new Warning(Warning.Kind.ASSUMPTION, ofPhases));
    }
    if (dcInAmps.count() > 0) {
      warnings.add(new Warning(Warning.Kind.ASSUMPTION, ofDc));
    }
    return warnings;
  }

  private String dcAssumption() {
    return "Their limits assume " + Numbers.plain(3 * supply.volts()) + " V.";
  }
}
