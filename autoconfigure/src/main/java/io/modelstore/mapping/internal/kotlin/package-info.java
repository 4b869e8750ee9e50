/** What the Kotlin compiler records about a class, read without any Kotlin library. */
@NullMarked
package io.modelstore.mapping.internal.kotlin;

import org.jspecify.annotations.NullMarked;
