package io.modelstore;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Indexes a property or, on a type, several properties together. */
@Documented
@Repeatable(Indexed.Several.class)
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface Indexed {

    /** On a type: the properties of the compound index, in order. */
    String[] value() default {};

    /** Whether two models may not share a value. Nulls never collide. */
    boolean unique() default false;

    /** Holds repeated {@link Indexed} annotations. */
    @Documented
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.TYPE)
    @interface Several {

        /** The indexes. */
        Indexed[] value();
    }
}
