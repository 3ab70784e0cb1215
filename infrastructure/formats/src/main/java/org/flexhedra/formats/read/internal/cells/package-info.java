/** What one cell says: a number, a time or nothing. Not part of the supported API. */
@NullMarked
package org.flexhedra.formats.read.internal.cells;

import org.jspecify.annotations.NullMarked;
