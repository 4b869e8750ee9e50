/** JMH benchmarks of ModelStore beside its peers. */
@NullMarked
package io.modelstore.benchmarks;

import org.jspecify.annotations.NullMarked;
