package org.flexhedra.web.http;

import java.io.InputStream;

/** An answer that is sent as the client takes it. */
public record Download(InputStream bytes) {}
