/** What the store needs to know of SQLite: its SQL, and that it has one writer. */
@NullMarked
package io.modelstore.store.internal.sqlite;

import org.jspecify.annotations.NullMarked;
