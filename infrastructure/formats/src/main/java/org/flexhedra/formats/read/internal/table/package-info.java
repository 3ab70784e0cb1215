/** Every container as a header and rows. Not part of the supported API. */
@NullMarked
package org.flexhedra.formats.read.internal.table;

import org.jspecify.annotations.NullMarked;
