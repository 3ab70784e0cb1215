/** Reads session logs and series from the files that people have. */
@NullMarked
package org.flexhedra.formats.read;

import org.jspecify.annotations.NullMarked;
