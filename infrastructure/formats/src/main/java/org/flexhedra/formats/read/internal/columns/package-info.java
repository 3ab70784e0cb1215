/** Columns of times and numbers, settled as a whole. Not part of the supported API. */
@NullMarked
package org.flexhedra.formats.read.internal.columns;

import org.jspecify.annotations.NullMarked;
