package org.flexhedra.formats.read.internal.table;

/** A grid, and where its table starts. */
record Found(Grid grid, Header header) {}
