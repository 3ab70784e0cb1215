package org.flexhedra.service.requests;

import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.Option;

/**
 * A request for a dispatch: the members whose aggregates are to be merged, and the options of their
 * total load.
 *
 * @param fleets the members that the tenant keeps in the service
 * @param aggregates the members that come as files
 */
public record DispatchRequest(
    List<OwnFleet> fleets, List<Uploaded> aggregates, OptionValues options) {
  public static final String FLEETS = "fleets";
  public static final String AGGREGATES = "aggregates";

  /** The options of the total load, and of the steps that all members are put on. */
  public static final List<Option> OPTIONS =
      Option.join(
          Option.in(Option.Group.GOAL, Option.Group.HORIZON, Option.Group.FILES),
          List.of(Option.SOLVER, Option.TIME_LIMIT));

  /** A fleet, with the limits and the other load that the request states for it. */
  public record OwnFleet(String id, OptionValues options) {}

  /** An aggregate file, with the fields by which the request encloses it. */
  public record Uploaded(String name, Map<String, Object> file) {}

  /** This request, with the zone of its times. */
  public DispatchRequest in(ZoneId zone) {
    return new DispatchRequest(fleets, aggregates, options.with(Option.ZONE, Names.ofZone(zone)));
  }
}
