package io.modelstore;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Settings for a model's table. Optional: any type with an id is a model, unless it is {@linkplain Inline an id type}.
 * A class with this annotation never is one.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Model {

    /** The table's name; by default the simple class name. */
    String table() default "";

    /**
     * The names that the table had before, as when the class was renamed. A table of such a name is renamed, and its
     * link tables, its indexes and the references to it follow. A table that is asked for by another name is not
     * affected.
     */
    String[] formerly() default {};

    /**
     * The stored names of properties that were removed on purpose. Their data stays, and a property that is added at
     * the same time is not taken for a rename.
     */
    String[] retired() default {};
}
