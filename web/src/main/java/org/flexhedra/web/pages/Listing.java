package org.flexhedra.web.pages;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.flexhedra.service.ListPage;
import org.flexhedra.web.http.Query;

/**
 * One page of a list that can be searched.
 *
 * @param previous the query of the page before, or an empty text
 */
public record Listing<T>(List<T> items, String search, int offset, String previous, String next) {
  private static final int ROWS = 50;

  /**
   * The page that a request's {@code q} and {@code offset} ask for. {@code car} is an older name of
   * the first.
   */
  public static <T> Listing<T> of(Query query, BiFunction<String, ListPage, List<T>> list) {
    return of(query, ROWS, list);
  }

  /** The same with so many rows on a page. */
  public static <T> Listing<T> of(
      Query query, int rows, BiFunction<String, ListPage, List<T>> list) {
    String search = query.text("q").or(() -> query.text("car")).orElse("");
    int offset =
        (int)
            Math.min(
                1_000_000_000,
                query.text("offset").map(text -> Query.count(text, "offset")).orElse(0L));
    List<T> found = list.apply(search, new ListPage(offset, rows + 1));
    return new Listing<>(
        found.subList(0, Math.min(rows, found.size())),
        search,
        offset,
        offset > 0 ? queryOf(search, Math.max(0, offset - rows)) : "",
        found.size() > rows ? queryOf(search, offset + rows) : "");
  }

  private static String queryOf(String search, int offset) {
    return "?offset="
        + offset
        + (search.isEmpty() ? "" : "&q=" + URLEncoder.encode(search, StandardCharsets.UTF_8));
  }

  /** The query of this page. */
  public String query() {
    return queryOf(search, offset);
  }

  /** The query of the first page of the same search. */
  public String firstQuery() {
    return queryOf(search, 0);
  }

  public String range() {
    return Words.count(offset + 1) + " to " + Words.count(offset + items.size());
  }

  public <V> Listing<V> map(Function<T, V> view) {
    return new Listing<>(items.stream().map(view).toList(), search, offset, previous, next);
  }
}
