/** What the user sees: messages, tables and the progress bar. */
@NullMarked
package org.flexhedra.cli.console;

import org.jspecify.annotations.NullMarked;
