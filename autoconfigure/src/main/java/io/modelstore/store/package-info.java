/** Writes and reads object graphs, and runs queries. */
@NullMarked
package io.modelstore.store;

import org.jspecify.annotations.NullMarked;
