package io.modelstore.mapping.internal.legacy;

import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.BadValueException;

/**
 * Decides about a time that another program's column cannot hold whole.
 *
 * @param place the property, for a warning
 * @param jpa whether JPA's rules apply, under which Hibernate saved such a time too
 * @param warnings where a loss is reported
 */
public record TimeLosses(String place, boolean jpa, LossWarnings warnings) {

    /** Refuses the time, or warns under JPA's rules. The limit is what the column does, such as "holds no zone". */
    public void report(String topic, String limit, String remedy) {
        if (!jpa) {
            throw new BadValueException("its column " + limit + ". " + remedy);
        }
        warnings.report(
                topic + " " + place,
                place + " " + limit
                        + ", so a time that was saved there comes back different, as it did with Hibernate. " + remedy
                        + ".");
    }
}
