package io.modelstore.mapping.internal.json;

import io.modelstore.mapping.internal.reflect.Creator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one class needs beyond Jackson's own view of it.
 *
 * @param allFields whether its fields are stored whatever their visibility
 * @param creator what builds it from its properties
 * @param empty what gives an object to fill, in place of a constructor without arguments
 */
record Convention(
        boolean allFields,
        @Nullable Creator creator,
        @Nullable Supplier<Object> empty) {

    static final Convention NONE = new Convention(/* allFields= */ false, null, null);
}
