/** Everyday queries on a large table, beside hand-written JDBC. */
@NullMarked
package io.modelstore.benchmarks.queries;

import org.jspecify.annotations.NullMarked;
