/** Bytes and text, within the limits. Not part of the supported API. */
@NullMarked
package org.flexhedra.formats.read.internal.source;

import org.jspecify.annotations.NullMarked;
