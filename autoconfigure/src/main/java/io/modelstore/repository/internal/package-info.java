/** Repository proxies and their queries. Not part of the API. */
@NullMarked
package io.modelstore.repository.internal;

import org.jspecify.annotations.NullMarked;
