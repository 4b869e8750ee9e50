/** Shows what queries cost: their plans, and a log of the slow ones. */
@NullMarked
package io.modelstore.store.internal.cost;

import org.jspecify.annotations.NullMarked;
