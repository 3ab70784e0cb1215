/** Numbers, times and names as every output file spells them. Not part of the supported API. */
@NullMarked
package org.flexhedra.formats.internal;

import org.jspecify.annotations.NullMarked;
