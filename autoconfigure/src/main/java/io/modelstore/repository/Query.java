package io.modelstore.repository;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives a repository method its SQL, with {@code :name}, {@code ?1} or an expression such as <code>:#{#item.id}</code>
 * for each parameter. To return models, select at least their id columns; they are then loaded whole. Other results are
 * a single column, a record, an interface or a Map.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Query {

    /** One SQL statement. */
    String value();
}
