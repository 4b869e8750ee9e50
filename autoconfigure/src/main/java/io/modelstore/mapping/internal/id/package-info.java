/** Classes that stand for ids: which those are, and their stored form in columns and in JSON. */
@NullMarked
package io.modelstore.mapping.internal.id;

import org.jspecify.annotations.NullMarked;
