/** Reads a plan's folder back, to check it or to ask what the plan can deliver. */
@NullMarked
package org.flexhedra.formats.internal.proof;

import org.jspecify.annotations.NullMarked;
