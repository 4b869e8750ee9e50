package io.modelstore.repository;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a derived finder's parameter as text to search for. The results match it as well as the method's name, best first. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface Search {

    /** Whether the text is in SQLite's full-text syntax, and not plain words. */
    boolean raw() default false;
}
