package io.modelstore.mapping.internal.legacy;

import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.TimeCount;
import org.jspecify.annotations.Nullable;

/**
 * How a table that ModelStore did not create keeps a column.
 *
 * @param numeric whether SQLite turns text that looks like a number into one
 * @param textual whether SQLite turns numbers into text
 * @param scale the declared number of decimals, or -1
 * @param jpa whether the property is mapped by JPA's rules, so that Hibernate's forms apply
 * @param form what its declaration and its values show
 * @param count how its numbers count time, or null if they do not
 */
public record LegacyColumn(
        boolean numeric,
        boolean textual,
        int scale,
        boolean jpa,
        Form form,
        @Nullable TimeCount count) implements ColumnForm {

    /** The forms in which a column may differ from others of its declared type. */
    public enum Form {
        /** Nothing special. A time is text with a space after its date, as SQLite writes it. */
        PLAIN,
        TIME_WITH_T,
        /** Times are numbers, in a unit that an annotation, the column's default or Hibernate's rules give. */
        DECLARED_UNIT,
        /** Times are numbers, in the unit that their size shows. */
        INFERRED_UNIT,
        /** It is made for numbers, and has no time yet that would show their unit. */
        UNKNOWN_UNIT,
        /** It has bytes for a type that we store as text. */
        BYTES
    }

    @Override
    public Codec adapt(Codec codec, String place, LossWarnings warnings) {
        return LegacyCodec.of(codec, this, place, warnings);
    }

    LegacyColumn in(Form other) {
        return new LegacyColumn(numeric, textual, scale, jpa, other, null);
    }

    LegacyColumn counting(Form other, TimeCount times) {
        return new LegacyColumn(numeric, textual, scale, jpa, other, times);
    }
}
