/** How Java types are seen and turned into stored values. */
@NullMarked
package io.modelstore.mapping;

import org.jspecify.annotations.NullMarked;
