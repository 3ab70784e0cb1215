/** Tables as session logs. Not part of the supported API. */
@NullMarked
package org.flexhedra.formats.read.internal.sessions;

import org.jspecify.annotations.NullMarked;
