/** The API's description as a page. */
@NullMarked
package org.flexhedra.web.pages.reference;

import org.jspecify.annotations.NullMarked;
