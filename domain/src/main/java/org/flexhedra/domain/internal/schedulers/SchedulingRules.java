package org.flexhedra.domain.internal.schedulers;

import java.util.List;
import java.util.function.BiConsumer;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.onoff.OnOff;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.site.Network;

/** The schedulers that can be chosen by name. */
public final class SchedulingRules {
  /** Every scheduler, the default first. */
  public static final List<SchedulingRule> ALL =
      List.of(
          new Rule("on-off", OnOff::rearrange),
          // The schedules that a method finds are already the paper's.
          new Rule("proportional", (energies, network) -> {}));

  private SchedulingRules() {}

  private record Rule(String name, BiConsumer<StepEnergies, Network> rearrange)
      implements SchedulingRule {
    @Override
    public void arrange(StepEnergies energies, Network network) {
      rearrange.accept(energies, network);
    }
  }

  public static List<String> names() {
    return ALL.stream().map(SchedulingRule::name).toList();
  }

  /** The scheduler of this name, in any letter case. */
  public static SchedulingRule named(String name) {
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
