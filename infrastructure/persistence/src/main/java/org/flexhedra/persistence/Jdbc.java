package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import javax.sql.DataSource;
import org.flexhedra.service.StorageDownException;
import org.jspecify.annotations.Nullable;

/**
 * Statements of live fleets, which run hundreds of times a second and take whole arrays. They join
 * the caller's transaction, if there is one.
 */
@ApplicationScoped
class Jdbc {
  private final DataSource database;

  /** Reads the row in hand. */
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  Jdbc(DataSource database) {
    this.database = database;
  }

  int update(String sql, @Nullable Object... values) {
    try (Connection connection = database.getConnection();
        PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, values);
      return statement.executeUpdate();
    } catch (SQLException failure) {
      throw new StorageDownException(failure);
    }
  }

  <T> List<T> list(Row<T> reader, String sql, @Nullable Object... values) {
    try (Connection connection = database.getConnection();
        PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, values);
      List<T> rows = new ArrayList<>();
      try (ResultSet row = statement.executeQuery()) {
        while (row.next()) {
          rows.add(reader.read(row));
        }
      }
      return rows;
    } catch (SQLException failure) {
      throw new StorageDownException(failure);
    }
  }

  <T> Optional<T> first(Row<T> reader, String sql, @Nullable Object... values) {
    return list(reader, sql, values).stream().findFirst();
  }

  private static void bind(PreparedStatement statement, @Nullable Object... values)
      throws SQLException {
    for (int index = 0; index < values.length; index++) {
      Object value = values[index];
      statement.setObject(
          index + 1,
          value instanceof Instant time
              ? time.atOffset(ZoneOffset.UTC)
              // A message can quote a user's text, and PostgreSQL holds no such character.
              : value instanceof String text
                  ? text.replace('\0', ' ')
                  : value instanceof List<?> list
                      ? list.stream().map(Object::toString).toArray(String[]::new)
                      : value);
    }
  }

  static Instant time(ResultSet row, String column) throws SQLException {
    return row.getObject(column, OffsetDateTime.class).toInstant();
  }

  static UUID id(ResultSet row, String column) throws SQLException {
    return row.getObject(column, UUID.class);
  }
}
