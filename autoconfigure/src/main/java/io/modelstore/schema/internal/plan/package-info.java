/** Compares each model type with its table, and plans the changes or stops. */
@NullMarked
package io.modelstore.schema.internal.plan;

import org.jspecify.annotations.NullMarked;
