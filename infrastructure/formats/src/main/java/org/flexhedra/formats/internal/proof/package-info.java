/** Reads a plan's folder back, to check it. */
@NullMarked
package org.flexhedra.formats.internal.proof;

import org.jspecify.annotations.NullMarked;
