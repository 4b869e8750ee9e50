/** Leads each request to its page. Nothing under this package is API. */
@NullMarked
package io.modelstore.console.internal;

import org.jspecify.annotations.NullMarked;
