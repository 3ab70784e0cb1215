/** Tables as series and tariffs. Not part of the supported API. */
@NullMarked
package org.flexhedra.formats.read.internal.series;

import org.jspecify.annotations.NullMarked;
