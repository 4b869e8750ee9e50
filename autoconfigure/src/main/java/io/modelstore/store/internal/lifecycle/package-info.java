/** Finds the callbacks and audit properties of each model class. */
@NullMarked
package io.modelstore.store.internal.lifecycle;

import org.jspecify.annotations.NullMarked;
