/** The store's tables and the pieces that reads and writes share. Not part of the API. */
@NullMarked
package io.modelstore.store.internal;

import org.jspecify.annotations.NullMarked;
