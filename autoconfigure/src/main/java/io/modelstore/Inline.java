package io.modelstore;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Keeps this property as JSON in its holder's row, although its type has an id.
 *
 * <p>On a class, it makes the class an id type: a value wherever a model holds it, and stored as the value it wraps if
 * that is a single integer or text. Most id types are recognized without it; {@link Model} says that a class is none.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface Inline {}
