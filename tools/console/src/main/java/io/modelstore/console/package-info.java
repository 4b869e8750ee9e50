/** A read-only browser for a database and its failure snapshots. */
@NullMarked
package io.modelstore.console;

import org.jspecify.annotations.NullMarked;
