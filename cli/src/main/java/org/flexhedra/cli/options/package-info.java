/** Groups of options that several commands share. */
@NullMarked
package org.flexhedra.cli.options;

import org.jspecify.annotations.NullMarked;
