/** Helpers that cross package lines. Not part of the supported API. */
@NullMarked
package org.flexhedra.domain.internal;

import org.jspecify.annotations.NullMarked;
