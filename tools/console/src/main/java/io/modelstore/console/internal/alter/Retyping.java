package io.modelstore.console.internal.alter;

import io.modelstore.database.ColumnType;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.ddl.Transformer;
import java.util.Locale;
import org.springframework.dao.DataIntegrityViolationException;

/** What SQLite makes of a column's values when they are copied into a column of another type. */
record Retyping(String column, ColumnType type) {

    /** SQL for the new value. */
    String converted() {
        String value = Findings.value(column);
        // The comparison reads the text as the new column would: as a number only if all of it is one.
        String isNumber = "typeof(" + value + ") <> 'blob' AND CAST(" + value + " AS NUMERIC) = " + value;
        String number = "CAST(" + value + " AS NUMERIC)";
        String whole = "CAST(" + number + " AS INTEGER)";
        String wholeIfExact = "iif(" + whole + " = " + number + ", " + whole + ", " + number + ")";
        return switch (type) {
            case INTEGER -> "iif(" + isNumber + ", " + wholeIfExact + ", " + value + ")";
            case REAL -> "iif(" + isNumber + ", CAST(" + value + " AS REAL), " + value + ")";
            case TEXT -> "iif(typeof(" + value + ") = 'blob', " + value + ", CAST(" + value + " AS TEXT))";
            case BLOB, ANY -> value;
        };
    }

    void inspect(Subject subject, Findings findings) {
        if (type == ColumnType.ANY) {
            return;
        }
        String value = Findings.value(column);
        String change = Findings.shown(value) + " || ' → ' || " + Findings.shown(converted());
        findings.count("Values of " + column + " that " + type + " would alter", isAltered(), change)
                .ifPresent(findings.losses::add);

        String isMisfit =
                "typeof(" + converted() + ") NOT IN ('null', '" + type.name().toLowerCase(Locale.ROOT) + "')";
        String misfits = "Values of " + column + " that are no " + type;
        if (subject.database.table(subject.name).isStrict()) {
            findings.count(misfits + ", which a STRICT table refuses", isMisfit, Findings.shown(value))
                    .ifPresent(findings.obstacles::add);
        } else {
            findings.count(misfits + ", and stay as they are", isMisfit, Findings.shown(value))
                    .ifPresent(findings.notes::add);
        }
        try {
            Transformer.requireExactNumbers(findings.session, subject.name, column, Affinity.valueOf(type.name()));
        } catch (DataIntegrityViolationException e) {
            findings.obstacle(String.valueOf(e.getMessage()));
        }
    }

    /** Text must read the same afterwards, or as the same whole number. A number must be the same number. */
    private String isAltered() {
        String value = Findings.value(column);
        String asWhole = new Retyping(column, ColumnType.INTEGER).converted();
        String textDiffers = value + " COLLATE BINARY <> CAST(" + converted() + " AS TEXT) AND NOT (" + value
                + " COLLATE BINARY = CAST(" + asWhole + " AS TEXT) AND " + asWhole + " = " + converted() + ")";
        String numberDiffers = "CAST(" + converted() + " AS NUMERIC) <> " + value;
        return "CASE typeof(" + value + ") WHEN 'blob' THEN 0 WHEN 'text' THEN " + textDiffers + " ELSE "
                + numberDiffers + " END";
    }
}
