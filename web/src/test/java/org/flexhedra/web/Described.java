package org.flexhedra.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** One method on one path of an OpenAPI description. */
record Described(String method, String path, JsonNode operation) {
  static List<Described> in(JsonNode description) {
    return description
        .get("paths")
        .propertyStream()
        .flatMap(
            path ->
                path.getValue()
                    .propertyStream()
                    .map(
                        method -> new Described(method.getKey(), path.getKey(), method.getValue())))
        .toList();
  }
}
