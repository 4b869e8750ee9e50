package io.modelstore;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Settings for a property that holds other models. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface ForeignTable {

    /** The table they live in; by default the one their type names. */
    String value() default "";

    /** With {@code false}, a target is inserted if missing but never overwritten. */
    boolean update() default true;
}
