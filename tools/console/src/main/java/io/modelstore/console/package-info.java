/** A workbench in the browser for a database and its failure snapshots. It only reads, unless started writable. */
@NullMarked
package io.modelstore.console;

import org.jspecify.annotations.NullMarked;
