package org.flexhedra.formats.internal.live;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.control.SessionFields;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.read.TimeText;

/** Reads the events of a request, and checks each value by itself. It guesses nothing. */
public final class EventReader {
  private static final int LONGEST_ID = 200;

  // No wrong zone puts a time further ahead than this.
  private static final Duration FURTHEST_AHEAD = Duration.ofDays(1);

  private static final Instant EARLIEST = Instant.parse("2000-01-01T00:00:00Z");
  private static final List<String> OF_EVERY_EVENT = List.of("type", "id", "time");
  private static final List<String> NAMES =
      Stream.concat(OF_EVERY_EVENT.stream(), EventField.ALL.stream().map(EventField::name))
          .toList();
  private static final Event.Type[] TYPES = {
    Event.Type.ARRIVE, Event.Type.UPDATE, Event.Type.LEAVE
  };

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
        .mapToObj(index -> reader.read(events.get(index), placeOf(index)))
        .toList();
  }

  /** What messages call an event. */
  public static String placeOf(int index) {
    return "events[" + index + "]";
  }

  private Event read(Object listed, String place) {
    Map<String, Object> given = JsonTree.object(listed, place);
    String name = required(given, place, "type", "Give arrive, update or leave");
    Event.Type type =
        Stream.of(TYPES)
            .filter(own -> Names.ofChoice(own).equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        place
                            + ".type: "
                            + UserText.quote(name)
                            + " is unknown. Give arrive, update or leave."));
    OptionValues.requireOnly(
        given.keySet(), type == Event.Type.LEAVE ? OF_EVERY_EVENT : NAMES, place + ".");
    String id = required(given, place, "id", "Give the session's id");
    if (id.length() > LONGEST_ID || id.chars().anyMatch(Character::isISOControl)) {
      throw new InvalidInputException(
          place
              + ".id: "
              + UserText.quote(id)
              + " cannot be an id. Give at most "
              + LONGEST_ID
              + " characters, all printable.");
    }
    Instant time = given.containsKey("time") ? time(given.get("time"), place + ".time") : now;
    if (time.isAfter(now.plus(FURTHEST_AHEAD))) {
      throw new InvalidInputException(
          place
              + ".time: "
              + Times.local(time.truncatedTo(ChronoUnit.SECONDS), zone)
              + " is more than a day ahead. Give the time at which it happened, or leave it out."
              + " Times are in "
              + Names.ofZone(zone)
              + ".");
    }
    Map<String, String> fields = new TreeMap<>();
    for (EventField field : EventField.ALL) {
      if (given.containsKey(field.name())) {
        fields.put(field.name(), plain(field, given.get(field.name()), place + "." + field.name()));
      }
    }
    return new Event(
        type, id, time.toEpochMilli(), given.containsKey("time"), fields, now.toEpochMilli());
  }

  private static String required(
      Map<String, Object> given, String place, String name, String wayOut) {
    String text = OptionValues.text(given.getOrDefault(name, ""), place + "." + name);
    if (text.isBlank()) {
      throw new InvalidInputException(place + "." + name + " is missing. " + wayOut + ".");
    }
    return text;
  }

  private Instant time(Object value, String place) {
    Instant time = TimeText.parse(OptionValues.text(value, place), zone, place);
    if (time.isBefore(EARLIEST) || time.isAfter(now.plus(Duration.ofDays(3650)))) {
      throw new InvalidInputException(
          place
              + ": "
              + UserText.quote(value.toString())
              + " is years away. Check the sender's clock.");
    }
    return time;
  }

  private String plain(EventField field, Object value, String place) {
    Object parsed =
        switch (field.type()) {
          case TEXT -> OptionValues.text(value, place);
          case WHOLE -> OptionValues.whole(value, place);
          case PHASES -> OptionValues.phases(value, place);
          case NUMBER -> OptionValues.number(value, place);
          case TIME -> time(value, place).truncatedTo(ChronoUnit.SECONDS);
        };
    try {
      SessionFields.check(field.name(), parsed);
    } catch (InvalidInputException wrong) {
      throw new InvalidInputException(place + ": " + wrong.getMessage() + ". Correct it.", wrong);
    }
    return parsed.toString();
  }
}
