package org.flexhedra.persistence;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.flexhedra.service.fleets.UploadFacts;

/** Records as JSON in a column, with their fields in snake_case. */
@RegisterForReflection(targets = {UploadFacts.class, UploadFacts.SkippedRow.class})
final class StoredJson {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private StoredJson() {}

  static String write(Record value) {
    return JSON.valueToTree(value).toString();
  }

  static <T extends Record> T read(String json, Class<T> type) {
    try {
      return JSON.readValue(json, type);
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }
}
