/**
 * The method {@code split}, which settles the decomposition's blocks on the fleet's aggregate with
 * Wolfe's algorithm. Not part of the supported API.
 */
@NullMarked
package org.flexhedra.domain.internal.methods.split;

import org.jspecify.annotations.NullMarked;
