/** The decomposition that split and flow share. Not part of the supported API. */
@NullMarked
package org.flexhedra.domain.internal.methods.decomposition;

import org.jspecify.annotations.NullMarked;
