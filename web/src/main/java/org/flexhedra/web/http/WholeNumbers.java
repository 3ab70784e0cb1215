package org.flexhedra.web.http;

import jakarta.ws.rs.ext.ParamConverter;
import jakarta.ws.rs.ext.ParamConverterProvider;
import jakarta.ws.rs.ext.Provider;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import org.flexhedra.formats.internal.options.OptionValues;
import org.jspecify.annotations.Nullable;

/** Reads a query's whole numbers as a body's. Left alone, a wrong one would give 404. */
@Provider
public class WholeNumbers implements ParamConverterProvider {
  @Override
  public <T> @Nullable ParamConverter<T> getConverter(
      Class<T> type, Type generic, Annotation[] annotations) {
    return type != Integer.class
        ? null
        : new ParamConverter<>() {
          @Override
          public T fromString(String text) {
            return type.cast(OptionValues.whole(text.strip(), "The query"));
          }

          @Override
          public String toString(T value) {
            return value.toString();
          }
        };
  }
}
