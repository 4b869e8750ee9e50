/** Reads and writes JSON and JSON Lines. */
@NullMarked
package io.modelstore.transfer.internal.json;

import org.jspecify.annotations.NullMarked;
