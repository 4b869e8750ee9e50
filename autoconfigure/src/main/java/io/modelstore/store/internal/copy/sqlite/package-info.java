/** A SQLite file as the source or the target of a copy. */
@NullMarked
package io.modelstore.store.internal.copy.sqlite;

import org.jspecify.annotations.NullMarked;
