/** The split method: blocks settled on the aggregate. Not part of the supported API. */
@NullMarked
package org.flexhedra.domain.internal.methods.split;

import org.jspecify.annotations.NullMarked;
