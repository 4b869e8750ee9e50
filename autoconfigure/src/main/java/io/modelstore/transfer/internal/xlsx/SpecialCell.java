package io.modelstore.transfer.internal.xlsx;

/** A cell that is no plain text, number or boolean, with the text that stands for it. */
public record SpecialCell(Kind kind, String text) {

    /** What the cell holds. */
    public enum Kind {
        /** A date, a time or both, in ISO 8601. */
        TIME,
        /** A length of time, such as {@code 36:30:00}. */
        DURATION,
        /** A number whose format pads it with zeros, as the sheet shows it. */
        CODE,
        /** An error, such as {@code #N/A}. */
        ERROR,
        /** What an export wrote for a model's property: JSON, or the text itself if the property is a String. */
        JSON,
        /** A formula whose result is not in the file. */
        NO_RESULT
    }
}
