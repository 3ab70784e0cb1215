/** What a column's name says: its meaning, unit and zone. Not part of the supported API. */
@NullMarked
package org.flexhedra.formats.read.internal.names;

import org.jspecify.annotations.NullMarked;
