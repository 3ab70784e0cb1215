package org.flexhedra.domain.internal.scheduling.schedulers;

import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.scheduling.onoff.LargeFleetOnOff;
import org.flexhedra.domain.internal.scheduling.onoff.OnOff;

/**
 * The schedulers that a user can choose by name, to share the optimal total load out over the cars.
 * {@code on-off} gives each car few long runs, and {@code proportional} keeps the schedules as the
 * optimiser found them.
 */
public final class LoadSharingRules {
  public static final LoadSharingRule ON_OFF = new OnOffRule();
  public static final LoadSharingRule PROPORTIONAL = new ProportionalRule();

  /** Every scheduler, the default first. */
  public static final List<LoadSharingRule> ALL = List.of(ON_OFF, PROPORTIONAL);

  private LoadSharingRules() {}

  private static final class OnOffRule implements LoadSharingRule {
    @Override
    public String name() {
      return "on-off";
    }

    @Override
    public void arrange(StepEnergies energies, Network network) {
      OnOff.rearrange(energies, network);
    }

    @Override
    public boolean prefersBlocks(Cars cars) {
      return LargeFleetOnOff.suits(cars);
    }

    @Override
    public Optional<StepEnergies> byBlocks(
        Cars cars, List<int[]> blocks, double[] loadKwh, double unitKwh) {
      return LargeFleetOnOff.schedule(cars, blocks, loadKwh, unitKwh);
    }
  }

  private static final class ProportionalRule implements LoadSharingRule {
    @Override
    public String name() {
      return "proportional";
    }

    @Override
    public void arrange(StepEnergies energies, Network network) {
      // The schedules that a method finds are already the paper's.
    }
  }

  public static List<String> names() {
    return ALL.stream().map(LoadSharingRule::name).toList();
  }

  /** The scheduler of this name, in any letter case. */
  public static LoadSharingRule named(String name) {
    return ALL.stream()
        .filter(rule -> rule.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    Option.SCHEDULER
                        + ": Unknown scheduler \""
                        + name
                        + "\". Available: "
                        + String.join(", ", names())
                        + "."));
  }
}
