/** Connections to SQLite: one writer, a pool of readers, and transactions. */
@NullMarked
package io.modelstore.connection;

import org.jspecify.annotations.NullMarked;
