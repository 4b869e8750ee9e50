/** Copies a whole store from one engine to another, without its classes. */
@NullMarked
package io.modelstore.store.internal.copy;

import org.jspecify.annotations.NullMarked;
