package org.flexhedra.formats.internal.live;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventBuilder;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.ChargingCurve;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.read.TimeText;

/** Reads the JSON events of a request. It guesses nothing. */
public final class EventReader {

  private static final String TYPES_IN_WORDS = "arrive, update, leave, meter, limit or activate";

  /** The types that a sender may give. */
  public static final List<Event.Type> TYPES =
      List.of(
          Event.Type.ARRIVE,
          Event.Type.UPDATE,
          Event.Type.LEAVE,
          Event.Type.METER,
          Event.Type.LIMIT,
          Event.Type.ACTIVATE);

  private final ZoneId zone;
  private final Instant now;

  private EventReader(ZoneId zone, Instant now) {
    this.zone = zone;
    this.now = now;
  }

  /** Times that name no zone are in this one. */
  public static List<Event> read(byte[] body, ZoneId zone, Instant now) {
    if (!(JsonTree.readAny(body) instanceof List<?> events)) {
      throw new InvalidInputException(
          "The body is no list of events. Send a JSON array, between square brackets.");
    }
    EventReader reader = new EventReader(zone, now);
    return IntStream.range(0, events.size())
        .mapToObj(index -> reader.read(events.get(index), Event.placeOf(index)))
        .toList();
  }

  /** The ids of the calls in a body that has been read before. */
  public static List<String> callsIn(byte[] body) {
    return (JsonTree.readAny(body) instanceof List<?> events ? events : List.of())
        .stream()
            .map(event -> JsonTree.object(event, "events"))
            .filter(event -> Names.ofChoice(Event.Type.ACTIVATE).equals(event.get("type")))
            .map(event -> OptionValues.text(event.getOrDefault("id", ""), "id"))
            .distinct()
            .toList();
  }

  private Event read(Object listed, String place) {
    Map<String, Object> given = JsonTree.object(listed, place);
    String name = OptionValues.text(given.getOrDefault("type", ""), place + ".type");
    if (name.isBlank()) {
      throw new InvalidInputException(place + ".type is missing. Give " + TYPES_IN_WORDS + ".");
    }
    Event.Type type =
        TYPES.stream()
            .filter(own -> Names.ofChoice(own).equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        place
                            + ".type: "
                            + UserText.quote(name)
                            + " is unknown. Give "
                            + TYPES_IN_WORDS
                            + "."));
    List<EventField> fields = EventField.of(type);
    Stream<String> common =
        Stream.of("type", type == Event.Type.METER ? EventField.AMPS : "id", "time");
    OptionValues.requireOnly(
        given.keySet(),
        Stream.concat(common, fields.stream().map(EventField::name)).toList(),
        place + ".");
    String id = OptionValues.text(given.getOrDefault("id", ""), place + ".id");
    EventBuilder event = new EventBuilder(type, id, now, zone, place + ".");
    if (given.containsKey("time")) {
      event.at(time(event, "time", given.get("time"), place + ".time"));
    }
    Object amps = given.get(EventField.AMPS);
    if (amps != null) {
      List<?> lines = amps instanceof List<?> list ? list : List.of(amps);
      event.amps(
          lines.stream()
              .map(line -> OptionValues.number(line, place + "." + EventField.AMPS))
              .toList());
    }
    for (EventField field : fields) {
      Object value = given.get(field.name());
      if (value != null) {
        event.set(field, typed(event, field, value, place + "." + field.name()));
      }
    }
    return event.build();
  }

  private Instant time(EventBuilder event, String name, Object value, String place) {
    Instant time = TimeText.parse(OptionValues.text(value, place), zone, place);
    event.requireWithinYears(name, time, value.toString());
    return time;
  }

  private Object typed(EventBuilder event, EventField field, Object value, String place) {
    return switch (field.type()) {
      case TEXT -> OptionValues.text(value, place);
      case WHOLE -> OptionValues.whole(value, place);
      case PHASES -> OptionValues.phases(value, place);
      case CURVE -> curve(OptionValues.text(value, place), place);
      case ROTATION ->
          Rotation.named(OptionValues.text(value, place))
              .orElseThrow(
                  () ->
                      new InvalidInputException(
                          place
                              + ": "
                              + UserText.quote(value.toString())
                              + " is no rotation. Give "
                              + Rotation.CHOICES
                              + "."));
      case NUMBER -> OptionValues.number(value, place);
      case TIME -> time(event, field.name(), value, place);
    };
  }

  private static ChargingCurve curve(String text, String place) {
    try {
      return ChargingCurve.of(text);
    } catch (InvalidInputException wrong) {
      throw new InvalidInputException(place + ": " + wrong.getMessage() + ".", wrong);
    }
  }
}
