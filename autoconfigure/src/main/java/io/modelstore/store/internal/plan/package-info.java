/** Decides what a save writes, and knows what it has not written yet. */
@NullMarked
package io.modelstore.store.internal.plan;

import org.jspecify.annotations.NullMarked;
