package io.modelstore.internal;

import java.util.Iterator;
import java.util.function.Function;

/** An iterator that gives what a function makes of another's elements, without reading ahead as a stream's may. */
public record Mapped<A, B>(Iterator<A> source, Function<A, B> function) implements Iterator<B> {

    public static <A, B> Iterator<B> from(Iterator<A> source, Function<A, B> function) {
        return new Mapped<>(source, function);
    }

    @Override
    public boolean hasNext() {
        return source.hasNext();
    }

    @Override
    public B next() {
        return function.apply(source.next());
    }
}
