/** The pages for a browser. */
@NullMarked
package org.flexhedra.web.pages;

import org.jspecify.annotations.NullMarked;
