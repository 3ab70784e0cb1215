/** The command line. It turns options into a request, and a result into text and files. */
@NullMarked
package org.flexhedra.cli;

import org.jspecify.annotations.NullMarked;
