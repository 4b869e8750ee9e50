/** Bounded reads of a database: its rows, their filters and order, and their references. */
@NullMarked
package io.modelstore.console.internal.read;

import org.jspecify.annotations.NullMarked;
