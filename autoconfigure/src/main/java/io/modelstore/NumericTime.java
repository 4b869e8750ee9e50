package io.modelstore;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says how a table that another program made counts a date or time, where its values do not show that. It has no effect
 * on a table that ModelStore creates.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface NumericTime {

    /** What the column's numbers count. */
    Unit value();

    /**
     * The id of the zone in which a type without one, such as {@code LocalDate}, was counted. The default is UTC, and
     * for a JPA entity the zone of the JVM.
     */
    String zone() default "";

    /** The ways to count time. */
    enum Unit {
        /** Since 1970, as SQLite's {@code unixepoch()} gives them. */
        SECONDS,
        /** Since 1970, as the JDBC driver and Hibernate write them. */
        MILLISECONDS,
        /** As SQLite's {@code julianday()} gives them. */
        JULIAN_DAYS
    }
}
