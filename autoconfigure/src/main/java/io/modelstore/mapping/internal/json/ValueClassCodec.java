package io.modelstore.mapping.internal.json;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.kotlin.ValueClass;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Stores a boxed Kotlin value class just as the plain value that it wraps. */
final class ValueClassCodec extends Codec {

    private final ValueClass wrapper;
    private final Codec inner;

    ValueClassCodec(Class<?> type, ValueClass wrapper, Codec inner) {
        super(inner.kind(), inner.storage(), type);
        this.wrapper = wrapper;
        this.inner = inner;
    }

    @Override
    protected @Nullable Object write(Object value) {
        Object bare = wrapper.unbox(value);
        if (bare == null) {
            throw new BadValueException("a " + type().getSimpleName() + " around null would come back as null."
                    + " Store null itself, or make what it wraps non-null");
        }
        return inner.encode(bare);
    }

    @Override
    protected @Nullable Object read(Object stored) {
        Object bare = inner.decode(stored);
        return bare == null ? null : wrapper.box(bare);
    }

    @Override
    public List<String> order() {
        return inner.order();
    }

    @Override
    public Map<String, List<String>> aliases() {
        return inner.aliases();
    }

    @Override
    public @Nullable String defaultValue() {
        return inner.defaultValue();
    }
}
