package org.flexhedra.domain.internal.model.site;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Lists, for each of a site's limits, the cars and batteries whose power counts toward it, each
 * with a factor. The audit of a stored plan and the check of limits at every second add up loads
 * from these lists. The limits need not form a tree here, though the optimisers serve only trees,
 * which they read as {@link BindingCircuits}.
 */
public final class DeviceLimits {
  /** Each kW of a device adds {@code factor} to the load of a limit. */
  public record Use(int limit, double factor) {}

  /** Some devices that load the same limits in the same way. */
  @SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes it.
  public record Group(int[] devices, List<Use> uses) {}

  /** Takes a device that loads a limit. */
  @FunctionalInterface
  public interface Sink {
    void device(int device, double factor);
  }

  private record Share(Group group, double factor) {}

  private final List<List<Share>> byLimit = new ArrayList<>();

  /** The limits are numbered from 0. */
  public DeviceLimits(int limits, List<Group> groups) {
    IntStream.range(0, limits).forEach(limit -> byLimit.add(new ArrayList<>()));
    for (Group group : groups) {
      group.uses.forEach(use -> byLimit.get(use.limit).add(new Share(group, use.factor)));
    }
  }

  /** Limits in kW, numbered as their circuits: a car loads its own circuit and all above it. */
  public static DeviceLimits upTheTree(Circuits tree, Cars cars) {
    CarCircuits placed = new CarCircuits(tree, cars);
    List<Group> groups = new ArrayList<>();
    for (int circuit = 0; circuit < tree.size(); circuit++) {
      int[] own = placed.on(circuit);
      if (own.length > 0) {
        groups.add(new Group(own, tree.pathUp(circuit).mapToObj(up -> new Use(up, 1)).toList()));
      }
    }
    return new DeviceLimits(tree.size(), groups);
  }

  public int limits() {
    return byLimit.size();
  }

  public int countOn(int limit) {
    return byLimit.get(limit).stream().mapToInt(share -> share.group.devices.length).sum();
  }

  public void forEachOn(int limit, Sink sink) {
    for (Share share : byLimit.get(limit)) {
      for (int device : share.group.devices) {
        sink.device(device, share.factor);
      }
    }
  }

  /** A limit's load in each step. The energies may be those of only the first devices. */
  public double[] loadOn(int limit, StepEnergies energies) {
    Cars cars = energies.cars;
    double[] load = new double[cars.slots];
    forEachOn(
        limit,
        (device, factor) -> {
          if (device < cars.size) {
            for (int step = cars.first[device]; step <= cars.last[device]; step++) {
              load[step] += factor * energies.kwh(device, step);
            }
          }
        });
    return load;
  }
}
