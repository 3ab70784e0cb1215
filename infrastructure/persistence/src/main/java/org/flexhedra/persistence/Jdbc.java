package org.flexhedra.persistence;

import io.quarkus.hibernate.orm.panache.Panache;
import io.quarkus.narayana.jta.QuarkusTransaction;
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
 * Statements that run hundreds of times a second, or take whole arrays: those of live fleets, and
 * of finding a caller. They join the caller's transaction, if there is one.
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
    try (Connection connection = connect();
        PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, values);
      return statement.executeUpdate();
    } catch (SQLException failure) {
      throw new StorageDownException(failure);
    }
  }

  <T> List<T> list(Row<T> reader, String sql, @Nullable Object... values) {
    try (Connection connection = connect();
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

  /** What Panache has changed in the same transaction must be in the database first. */
  private Connection connect() throws SQLException {
    if (QuarkusTransaction.getStatus() == jakarta.transaction.Status.STATUS_ACTIVE) {
      Panache.getEntityManager().flush();
    }
    return database.getConnection();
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
