package io.modelstore.failsafe;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Copies the database to a snapshot file when the method, or any method of the class, throws, fails to commit, or
 * returns a future that fails. The caller gets the very same exception. Beside {@code @Transactional}, the live database
 * rolls back while the snapshot shows the moment of failure, uncommitted rows included. Like every Spring advice, it
 * applies to calls that come from other beans.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface FailSafe {

    /** The exceptions, with their subclasses, that call for a snapshot. */
    Class<? extends Throwable>[] snapshotFor() default Throwable.class;

    /** Those that do not. If both lists match, the nearer superclass decides. */
    Class<? extends Throwable>[] noSnapshotFor() default {};
}
