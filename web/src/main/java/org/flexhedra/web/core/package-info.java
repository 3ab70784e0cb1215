/** What the API and the pages share: callers, requests, uploads and answers. */
@NullMarked
package org.flexhedra.web.core;

import org.jspecify.annotations.NullMarked;
