/** Keeps a copy of the database before each change, and puts it back. */
@NullMarked
package io.modelstore.console.internal.undo;

import org.jspecify.annotations.NullMarked;
