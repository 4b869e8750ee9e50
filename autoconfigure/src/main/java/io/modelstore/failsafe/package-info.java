/** Snapshots of the database, taken when a method throws. */
@NullMarked
package io.modelstore.failsafe;

import org.jspecify.annotations.NullMarked;
