package org.flexhedra.web.http;

/** A record that a JSON body is read into, by {@link Bodies}. */
public interface Body {
  /**
   * The body of a route that was released with none, and so refuses none. Fields that the record
   * lacks are passed over, and a body that breaks the record's rules counts as empty.
   */
  interface Lenient extends Body {}
}
