/** Carries a save out: collects the models, writes them in batches, and settles the end state. */
@NullMarked
package io.modelstore.store.internal.write;

import org.jspecify.annotations.NullMarked;
