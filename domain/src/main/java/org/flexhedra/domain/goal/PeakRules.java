package org.flexhedra.domain.goal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Interval;
import org.jspecify.annotations.Nullable;

/**
 * All that a goal says about peaks, in one form: each demand charge, wherever it was given, with
 * its billing period and its peak so far.
 */
@Internal
public final class PeakRules {
  /** The name of the charge that is given as a bare price. */
  public static final String PLAIN = "demand";

  private static final int MOST_CHARGES = 50;

  /** The charges, in the order of a bill. */
  public final List<Rule> all;

  /** Whether there is at most a bare price on the horizon's one peak, with its peak so far. */
  public final boolean isPlain;

  /** Whether each charge is scaled by the horizon's share of its period. */
  public final boolean prorates;

  /** Null unless the goal is that of a live site. */
  public final @Nullable Rolling rolling;

  /**
   * One demand charge.
   *
   * @param billing its period. A live site starts even a charge that is due once anew in each month
   * @param isDueOnce whether a horizon has one peak, however many periods it reaches into
   * @param soFarKw the peak that was stated for the period in which the horizon starts
   */
  public record Rule(DemandCharge charge, Billing billing, boolean isDueOnce, double soFarKw) {
    /** The charge's name. */
    public String name() {
      return charge.name();
    }
  }

  /**
   * What a site that is planned again and again knows beyond one plan's horizon.
   *
   * @param soFarKw by charge, the peak of the period under way. It replaces the stated one
   * @param lastKw by charge, the peak of the period before
   * @param replayed all the time of a replay, which prorating goes by. Null at a live site, which
   *     pays whole periods
   */
  public record Rolling(
      Map<String, Double> soFarKw, Map<String, Double> lastKw, @Nullable Interval replayed) {}

  PeakRules(GoalBuilder<?> given) {
    List<DemandCharge> charges =
        new ArrayList<>(given.tariff == null ? List.of() : given.tariff.demandCharges());
    charges.addAll(given.demandCharges);
    int named = charges.size();
    if (given.demandCharge > 0) {
      charges.add(DemandCharge.of(PLAIN, given.demandCharge));
    }
    prorates = given.prorates;
    rolling = given.rollingPeaks;
    boolean hasPeriods = given.billing != null || prorates;
    isPlain = charges.isEmpty() || (named == 0 && !hasPeriods && given.peaksSoFarKw.isEmpty());
    Billing billing = Objects.requireNonNullElse(given.billing, Billing.MONTH);
    check(charges, given.peaksSoFarKw.keySet());
    Predicate<DemandCharge> takesBarePeak =
        charge -> charges.size() == 1 || charge.countsAllHours();
    if (given.peakSoFarKw > 0 && !charges.isEmpty() && charges.stream().noneMatch(takesBarePeak)) {
      throw new InvalidInputException(
          Option.PEAK_SO_FAR
              + " "
              + Numbers.plain(given.peakSoFarKw)
              + " does not say which demand charge it is for. Write it as NAME=KW, with one of: "
              + namesOf(charges)
              + ".");
    }
    List<Rule> rules = new ArrayList<>();
    for (DemandCharge charge : charges) {
      boolean isBare = rules.size() >= named;
      // A rolling plan's goal is made in each round, from one that has been checked.
      if (!isBare && rolling == null) {
        charge.requireOnePrice(billing);
      }
      rules.add(
          new Rule(
              charge,
              billing,
              isBare && !hasPeriods,
              given.peaksSoFarKw.getOrDefault(
                  charge.name(), takesBarePeak.test(charge) ? Math.max(0, given.peakSoFarKw) : 0)));
    }
    all = List.copyOf(rules);
  }

  private static void check(List<DemandCharge> charges, Set<String> withPeaks) {
    if (charges.size() > MOST_CHARGES) {
      throw new InvalidInputException(
          "There are "
              + charges.size()
              + " demand charges, and the most is "
              + MOST_CHARGES
              + ". Give rows that share a peak one name.");
    }
    Set<String> names = new HashSet<>();
    for (DemandCharge charge : charges) {
      if (!names.add(charge.name())) {
        throw new InvalidInputException(
            "Two demand charges have the name "
                + UserText.quote(charge.name())
                + ". Rename the one in "
                + Option.DEMAND_CHARGES
                + ".");
      }
    }
    for (String name : withPeaks) {
      if (!names.contains(name)) {
        throw new InvalidInputException(
            Option.PEAK_SO_FAR
                + " names "
                + UserText.quote(name)
                + ", which is no demand charge. "
                + (charges.isEmpty()
                    ? "Add " + Option.TARIFF + " or " + Option.DEMAND_CHARGES + "."
                    : "Give one of: " + namesOf(charges) + "."));
      }
    }
  }

  private static String namesOf(List<DemandCharge> charges) {
    return UserText.shown(
        charges.stream().map(DemandCharge::name).collect(Collectors.joining(", ")), 300);
  }

  /** Whether there is any demand charge. */
  public boolean hasCharges() {
    return !all.isEmpty();
  }
}
