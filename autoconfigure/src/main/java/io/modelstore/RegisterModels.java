package io.modelstore;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names models that have no repository, on a configuration class or any other bean. They get the reflection hints that a
 * native image needs, with all the types that they hold, and their tables exist before {@code data.sql} runs. The models
 * of repositories get both without this.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface RegisterModels {

    /** The models' classes. */
    Class<?>[] value();
}
