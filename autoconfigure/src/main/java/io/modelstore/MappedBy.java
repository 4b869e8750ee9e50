package io.modelstore;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a collection as the other end of a property of its elements. It has no link table: it holds the models that
 * point to its holder, in id order. Setting either end is enough.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface MappedBy {

    /** The elements' property that holds this model: alone, as a {@link Ref}, or in a collection. */
    String value();
}
