/** The store's own Jackson mapper, set up to lose nothing. Not part of the API. */
@NullMarked
package io.modelstore.mapping.internal.json;

import org.jspecify.annotations.NullMarked;
