/** The files that a run reads and writes. */
@NullMarked
package org.flexhedra.cli.files;

import org.jspecify.annotations.NullMarked;
