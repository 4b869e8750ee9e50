package io.modelstore.store.internal.load;

import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Some properties of a model, by their Java names, with the values that the loaded model would give. A reference may be
 * a partial model in turn. It is a map because Spring Data can put an interface around one.
 */
public final class PartialModel extends LinkedHashMap<String, @Nullable Object> {

    private static final long serialVersionUID = 1L;

    PartialModel() {}
}
