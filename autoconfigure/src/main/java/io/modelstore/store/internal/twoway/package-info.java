/** Merges what a save says at the two ends of a relation. */
@NullMarked
package io.modelstore.store.internal.twoway;

import org.jspecify.annotations.NullMarked;
