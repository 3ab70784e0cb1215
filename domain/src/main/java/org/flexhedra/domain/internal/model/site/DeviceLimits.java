package org.flexhedra.domain.internal.model.site;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;

/**
 * Lists, for each of a site's {@link SiteLimits limits}, the cars and batteries whose power counts
 * toward it, each with a factor, and for each device its limits. The limits need not form a tree
 * here, as a three-phase car loads all three lines.
 */
public final class DeviceLimits {

  /** The devices of one circuit that load the same lines. */
  @SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes it.
  public record Group(int circuit, LineUse lineUse, int[] devices, List<SiteLimits.Use> uses) {}

  /** Takes a device that loads a limit. */
  @FunctionalInterface
  public interface Sink {
    void device(int device, double factor);
  }

  private record Share(Group group, double factor) {}

  /** Each device is in one group. */
  public final List<Group> groups;

  private final List<List<Share>> byLimit = new ArrayList<>();
  private final int[] groupOfDevice;

  /** The limits are numbered from 0. */
  public DeviceLimits(int limits, List<Group> groups) {
    this.groups = groups;
    IntStream.range(0, limits).forEach(limit -> byLimit.add(new ArrayList<>()));
    groupOfDevice = new int[groups.stream().mapToInt(group -> group.devices.length).sum()];
    for (int number = 0; number < groups.size(); number++) {
      Group group = groups.get(number);
      group.uses.forEach(use -> byLimit.get(use.limit()).add(new Share(group, use.factor())));
      for (int device : group.devices) {
        groupOfDevice[device] = number;
      }
    }
  }

  /** The limits of some cars. With {@code export}, they are the limits on feeding in. */
  public static DeviceLimits of(SiteLimits site, Cars cars, boolean export) {
    CarCircuits placed = new CarCircuits(site.tree, cars);
    List<Group> groups = new ArrayList<>();
    for (int circuit = 0; circuit < site.tree.size(); circuit++) {
      int own = circuit;
      byLineUse(site, cars, circuit, placed.on(circuit))
          .forEach(
              (lineUse, devices) ->
                  groups.add(new Group(own, lineUse, devices, site.usesOf(own, lineUse, export))));
    }
    return new DeviceLimits(site.count(), groups);
  }

  private static Map<LineUse, int[]> byLineUse(
      SiteLimits site, Cars cars, int circuit, int[] devices) {
    if (devices.length == 0 || !site.hasLinesAbove(circuit)) {
      return devices.length == 0 ? Map.of() : Map.of(LineUse.ALL, devices);
    }
    return Arrays.stream(devices)
        .boxed()
        .collect(
            Collectors.groupingBy(
                car -> site.lineUseOf(cars.fleet, cars.session[car], circuit),
                TreeMap::new,
                Collectors.collectingAndThen(
                    Collectors.toList(),
                    same -> same.stream().mapToInt(Integer::intValue).toArray())));
  }

  /** The place of a device's group in {@link #groups}. */
  public int groupOf(int device) {
    return groupOfDevice[device];
  }

  /** The limits that a device loads, from its own circuit up. */
  public List<SiteLimits.Use> usesOf(int device) {
    return groups.get(groupOfDevice[device]).uses;
  }

  /**
   * What each kW of a device adds to a limit's load, which is 0 for a limit that it does not load.
   */
  public double factor(int device, int limit) {
    for (SiteLimits.Use use : usesOf(device)) {
      if (use.limit() == limit) {
        return use.factor();
      }
    }
    return 0;
  }

  /** The devices that load a limit. */
  public int[] on(int limit) {
    return byLimit.get(limit).stream()
        .flatMapToInt(share -> Arrays.stream(share.group.devices))
        .toArray();
  }

  /** The load that some runs put on a limit, as spans that may overlap. */
  public List<PowerSpan> spansOn(int limit, Runs runs) {
    List<PowerSpan> spans = new ArrayList<>();
    forEachOn(
        limit,
        (device, factor) ->
            runs.forEach(
                device, (start, end, kw) -> spans.add(new PowerSpan(start, end, factor * kw))));
    return spans;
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
