/** How the API and the pages read requests and send files. */
@NullMarked
package org.flexhedra.web.http;

import org.jspecify.annotations.NullMarked;
