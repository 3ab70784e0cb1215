/** What the generated OpenAPI cannot learn from the routes themselves. */
@NullMarked
package org.flexhedra.web.description;

import org.jspecify.annotations.NullMarked;
