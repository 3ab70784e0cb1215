package org.flexhedra.domain.internal.scheduling.charger;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.cars.VehicleStays;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.StateOfCharge;

/**
 * Finds how full each vehicle arrives for each of its stays under a finished plan. A stay's profile
 * can then be made without a look at the vehicle's other stays.
 */
public final class VehicleArrivals {
  private final Map<String, Double> socById = new HashMap<>();

  /**
   * @param plan hands on each session with its planned runs
   */
  public VehicleArrivals(Consumer<BiConsumer<Session, List<PowerSpan>>> plan) {
    Fleet.Builder all = Fleet.builder();
    List<Double> gainedSoc = new ArrayList<>();
    plan.accept(
        (session, runs) ->
            session
                .battery()
                .filter(Battery::hasTrip)
                .ifPresent(
                    battery -> {
                      all.add(session);
                      gainedSoc.add(
                          runs.stream()
                              .mapToDouble(
                                  run -> StateOfCharge.change(battery, run.seconds(), run.kw()))
                              .sum());
                    }));
    Fleet stays = all.build();
    for (int[] vehicle : VehicleStays.of(stays)) {
      double storedKwh = 0;
      for (int stay : vehicle) {
        Battery battery = Objects.requireNonNull(stays.battery(stay));
        double soc = stay == vehicle[0] ? battery.soc() : StateOfCharge.of(battery, storedKwh);
        socById.put(stays.id(stay), soc);
        storedKwh = StateOfCharge.kwhAfterTrip(battery, soc + gainedSoc.get(stay));
      }
    }
  }

  /**
   * A vehicle's stay as a car on its own, which arrives as full as the plan expects. It keeps its
   * vehicle's name.
   */
  public Session alone(Session stay) {
    Session arriving = stay.toBuilder().detail(Detail.SOC, socById.get(stay.id())).build();
    return arriving.toBuilder()
        .detail(Detail.TRIP_KWH, null)
        .energyKwh(arriving.energyKwh())
        .minEnergyKwh(0)
        .build();
  }
}
