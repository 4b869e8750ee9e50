package io.modelstore.mapping.internal.legacy;

import io.modelstore.SchemaMismatchException;
import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import io.modelstore.internal.value.TimeType;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.jpa.ConvertedCodec;
import io.modelstore.mapping.internal.legacy.LegacyColumn.Form;

/** Finds the form of a column whose declared type leaves it open, from its property and a sample of its values. */
public final class ColumnForms {

    static final String ONE_FORM = "Add a Migration bean that gives all its values one form.";

    private ColumnForms() {}

    /** The codec that meets the column, inside any Optional or JPA converter. */
    public static Codec storingCodec(Codec codec) {
        return codec.unwrapped() instanceof ConvertedCodec converted ? converted.column() : codec.unwrapped();
    }

    /** Whether the column's values need a look. */
    public static boolean dependsOnValues(LegacyColumn declared, Codec codec, Property property) {
        if (TimeForms.typeOf(codec) != null) {
            return true;
        }
        return !declared.textual() && (isUuid(codec) || (declared.jpa() && mayBeSerialized(declared, codec)));
    }

    /** For a column of which {@link #dependsOnValues} holds. */
    public static LegacyColumn find(
            LegacyColumn declared, Codec codec, Property property, ColumnSample sample, LossWarnings warnings) {
        TimeType time = TimeForms.typeOf(codec);
        if (time != null) {
            return new TimeForms(declared, time, property, sample, warnings).find();
        }
        if (sample.holds(byte[].class) && sample.holds(String.class)) {
            String mixed = sample.place() + " holds both text and bytes, which do not compare.";
            if (holdsBytes(sample)) {
                throw new SchemaMismatchException(mixed, ONE_FORM);
            }
            // The release took such a column for one of text, and a program may never read the other rows.
            warnings.report("mixed " + sample.place(), mixed + " " + ONE_FORM);
        }
        if (!holdsBytes(sample)) {
            return declared;
        }
        if (!isUuid(codec) && !SerializedValues.supports(codec.type())) {
            throw new SchemaMismatchException(
                    sample.place() + " is where Hibernate keeps a "
                            + codec.type().getSimpleName() + " as a serialized Java object, which is never loaded.",
                    "Give the property a @Convert to text, and move its values to that form while on Hibernate.");
        }
        return declared.in(Form.BYTES);
    }

    static boolean isUuid(Codec codec) {
        return codec.kind().equals("uuid");
    }

    private static boolean mayBeSerialized(LegacyColumn declared, Codec codec) {
        return !declared.numeric()
                && codec.storage() == StorageType.TEXT
                && LegacyCodec.isBuiltIn(codec)
                && codec.type() != String.class;
    }

    private static boolean holdsBytes(ColumnSample sample) {
        if (sample.values().isEmpty()) {
            return sample.isDeclaredAs("BLOB", "BINARY");
        }
        return sample.values().get(0) instanceof byte[];
    }
}
