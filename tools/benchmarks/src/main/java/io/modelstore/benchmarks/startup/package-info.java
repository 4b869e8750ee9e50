/** Two Boot applications with ten repositories each, whose start-up is timed. */
@NullMarked
package io.modelstore.benchmarks.startup;

import org.jspecify.annotations.NullMarked;
