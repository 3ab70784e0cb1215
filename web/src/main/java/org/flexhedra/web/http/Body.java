package org.flexhedra.web.http;

/** A record that a JSON body is read into, by {@link Bodies}. */
public interface Body {}
