/** Remembers, weakly, what the store has handed out. */
@NullMarked
package io.modelstore.store.internal.memory;

import org.jspecify.annotations.NullMarked;
