package org.flexhedra.documents;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.EnclosedFile;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.service.fleets.FleetAggregates;
import org.flexhedra.service.requests.DispatchRequest;

/** A request for a dispatch as JSON: two lists of members, beside the options. */
final class DispatchRequestJson {
  private static final int MOST_MEMBERS = 1000;
  private static final int LONGEST_NAME = 200;

  private DispatchRequestJson() {}

  static DispatchRequest read(byte[] json) {
    Map<String, Object> fields = JsonTree.read(json);
    OptionValues.requireOnly(
        fields.keySet(),
        keys(DispatchRequest.OPTIONS, DispatchRequest.FLEETS, DispatchRequest.AGGREGATES),
        "");
    List<?> fleets = takeList(fields, DispatchRequest.FLEETS);
    List<?> aggregates = takeList(fields, DispatchRequest.AGGREGATES);
    int members = fleets.size() + aggregates.size();
    if (members == 0) {
      throw new InvalidInputException(
          "The dispatch has no members. List some in "
              + DispatchRequest.FLEETS
              + ", as [{\"id\": \"...\"}], or in "
              + DispatchRequest.AGGREGATES
              + ".");
    }
    if (members > MOST_MEMBERS) {
      throw new InvalidInputException(
          ErrorKind.TOO_LARGE,
          "The dispatch has "
              + Numbers.count(members)
              + " members, and the most is "
              + Numbers.count(MOST_MEMBERS)
              + ". Merge some into one aggregate first.");
    }
    return new DispatchRequest(
        IntStream.range(0, fleets.size())
            .mapToObj(index -> fleet(fleets.get(index), index))
            .toList(),
        IntStream.range(0, aggregates.size())
            .mapToObj(index -> aggregate(aggregates.get(index), index))
            .toList(),
        OptionValues.of(fields, DispatchRequest.OPTIONS));
  }

  private static List<String> keys(List<Option> options, String... others) {
    return Stream.concat(options.stream().map(Option::key), Stream.of(others)).toList();
  }

  private static List<?> takeList(Map<String, Object> fields, String key) {
    if (Objects.requireNonNullElse(fields.remove(key), List.of()) instanceof List<?> list) {
      return list;
    }
    throw new InvalidInputException(key + " is no list. Send one, between square brackets.");
  }

  private static DispatchRequest.OwnFleet fleet(Object value, int index) {
    String place = DispatchRequest.FLEETS + "[" + index + "]";
    Map<String, Object> fields = JsonTree.object(value, place);
    OptionValues.requireOnly(fields.keySet(), keys(FleetAggregates.OF_A_FLEET, "id"), place + ".");
    Object id = fields.remove("id");
    if (id == null) {
      throw new InvalidInputException(place + ".id is missing. Give the id of one of your fleets.");
    }
    return new DispatchRequest.OwnFleet(
        OptionValues.text(id, place + ".id"), OptionValues.of(fields, FleetAggregates.OF_A_FLEET));
  }

  private static DispatchRequest.Uploaded aggregate(Object value, int index) {
    String place = DispatchRequest.AGGREGATES + "[" + index + "]";
    Map<String, Object> file = JsonTree.object(value, place);
    OptionValues.requireOnly(file.keySet(), List.of("name", "text", "base64"), place + ".");
    String name =
        OptionValues.text(file.getOrDefault("name", "aggregate-" + (index + 1)), place + ".name")
            .strip();
    if (name.isEmpty()
        || name.length() > LONGEST_NAME
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new InvalidInputException(
          place
              + ".name is "
              + UserText.mention(name)
              + ". Give 1 to "
              + LONGEST_NAME
              + " characters on one line.");
    }
    bytesOf(file, place);
    return new DispatchRequest.Uploaded(name, file);
  }

  static byte[] bytesOf(Map<String, Object> file, String place) {
    return EnclosedFile.in(place, file)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    place + ".text is missing. Give the aggregate file as one text, or as base64."))
        .bytes();
  }

  static byte[] write(DispatchRequest request) {
    Map<String, Object> fields = new LinkedHashMap<>(request.options().byKey());
    fields.put(
        DispatchRequest.FLEETS,
        request.fleets().stream()
            .map(
                fleet -> {
                  Map<String, Object> own = new LinkedHashMap<>(Map.of("id", fleet.id()));
                  own.putAll(fleet.options().byKey());
                  return own;
                })
            .toList());
    fields.put(
        DispatchRequest.AGGREGATES,
        request.aggregates().stream().map(DispatchRequest.Uploaded::file).toList());
    return JsonTree.write(fields);
  }
}
