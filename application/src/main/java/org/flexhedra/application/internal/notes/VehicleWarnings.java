package org.flexhedra.application.internal.notes;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Taper;
import org.flexhedra.domain.internal.options.Warning;

/** Makes the warnings about trips and charging curves that a plan cannot use as they are given. */
final class VehicleWarnings {
  private VehicleWarnings() {}

  static List<Warning> of(Cars cars) {
    FirstFew flattened = new FirstFew();
    FirstFew withoutBattery = new FirstFew();
    Fleet fleet = cars.fleet;
    for (int car = 0; fleet.hasTripsOrCurves() && car < cars.size; car++) {
      int session = cars.session[car];
      Supplier<String> name = () -> UserText.quote(fleet.id(session));
      Taper taper = cars.taper(car);
      if (taper != null && taper.isFlattened) {
        flattened.add(name);
      } else if (fleet.battery(session) == null
          && (fleet.detail(session, Detail.TRIP_KWH) != null
              || fleet.detail(session, Detail.CURVE) != null)) {
        withoutBattery.add(name);
      }
    }
    List<Warning> warnings = new ArrayList<>();
    if (flattened.count() > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.NOT_OPTIMAL,
              "Some charging curves are not concave: they fall in steps, or level off after a fall."
                  + " These sessions were planned on a concave curve below the true one: "
                  + flattened.joined(", ")
                  + ". They can follow the plan, but could charge faster, so a better plan may"
                  + " exist."));
    }
    if (withoutBattery.count() > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              "These sessions have no battery size or no state of charge, so their trips and"
                  + " charging curves play no part: "
                  + withoutBattery.joined(", ")
                  + "."));
    }
    return warnings;
  }
}
