package org.flexhedra.persistence;

import io.quarkus.hibernate.orm.panache.Panache;
import io.quarkus.hibernate.orm.panache.PanacheQuery;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.flexhedra.service.ListPage;

/** Statements that Panache has no form for. They run in the caller's transaction. */
final class Sql {
  private Sql() {}

  static int update(String sql, Object... values) {
    return query(sql, values).executeUpdate();
  }

  static <T> List<T> list(Class<T> type, String sql, Object... values) {
    List<?> rows = query(sql, values).getResultList();
    return rows.stream().map(type::cast).toList();
  }

  static <T> Optional<T> first(Class<T> type, String sql, Object... values) {
    return list(type, sql, values).stream().findFirst();
  }

  /** Waits until no other transaction, on any replica, holds this name. */
  static void lock(String name) {
    list(Object.class, "select 1 from pg_advisory_xact_lock(hashtextextended(?1, 0))", name);
  }

  private static Query query(String sql, Object... values) {
    EntityManager manager = Panache.getEntityManager();
    manager.flush();
    Query query = manager.createNativeQuery(sql);
    for (int index = 0; index < values.length; index++) {
      query.setParameter(index + 1, values[index]);
    }
    return query;
  }

  static <R, T> List<T> slice(PanacheQuery<R> rows, ListPage slice, Function<R, T> toRecord) {
    return rows.range(slice.offset(), slice.offset() + slice.limit() - 1).list().stream()
        .map(toRecord)
        .toList();
  }
}
