package org.flexhedra.web.http;

import java.io.InputStream;

/** A body whose fields are options. It may hold files, so {@link Heavy} reads it. */
public record OptionsBody(InputStream json) implements Body {}
