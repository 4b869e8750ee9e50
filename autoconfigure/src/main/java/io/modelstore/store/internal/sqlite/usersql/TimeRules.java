package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.connection.internal.sqlite.function.TimeForm;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Scalars;
import java.time.LocalDate;
import java.time.temporal.Temporal;
import java.util.Date;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Brings the times that meet in a user's SQL into one spelling. A column stays bare where it can, for its index. */
final class TimeRules {

    private final SqlEdits edits;

    TimeRules(SqlEdits edits) {
        this.edits = edits;
    }

    /** Brings the operands into one spelling. Gives the key by which they then compare, or null if they need none. */
    @Nullable
    SortKey align(List<Operand> operands) {
        List<Operand> times =
                operands.stream().filter(one -> one.type() == Operand.Type.TIME).toList();
        if (times.isEmpty()) {
            compareWithoutColumn(operands);
            return null;
        }
        // Only an instant can stand for the values of the other kinds.
        Operand anchor = times.stream()
                .filter(one -> formOf(one) == TimeForm.INSTANT)
                .findFirst()
                .orElse(times.get(0));
        TimeForm form = formOf(anchor);
        // Another program's table may spell a time of day without seconds or fraction.
        boolean respellColumn = form == TimeForm.TIME && operands.stream().anyMatch(this::isSpelledByUser);
        for (Operand operand : operands) {
            boolean fits = operand.type() == Operand.Type.TIME && formOf(operand) == form;
            if (operand.type() == Operand.Type.MIXED_TIME && form == TimeForm.INSTANT) {
                convert(operand, TimeForm.ANY);
            } else if (!fits || respellColumn) {
                convert(operand, form);
            }
        }
        return times.stream().anyMatch(one -> one.sortKey() != null) ? SortKey.TIME : null;
    }

    private void compareWithoutColumn(List<Operand> operands) {
        boolean dateTime = has(operands, Operand.Type.SQL_DATE_TIME);
        boolean javaTime = operands.stream().anyMatch(this::isJavaTime);
        boolean isoLiteral = operands.stream()
                .anyMatch(one -> one.syntax().kind() == Syntax.Kind.LITERAL
                        && one.syntax().word().matches("\\d{4}-\\d\\d-\\d\\dt.*"));
        if (has(operands, Operand.Type.MIXED_TIME)
                || (dateTime && (javaTime || isoLiteral || has(operands, Operand.Type.UNKNOWN)))
                || (javaTime && has(operands, Operand.Type.SQL_DATE_OR_TIME))) {
            operands.forEach(operand -> convert(operand, TimeForm.ANY));
        }
    }

    void assign(Operand target, Operand value) {
        if (value.type() == Operand.Type.TIME && value.kind().equals(target.kind())) {
            return;
        }
        TimeForm form = switch (target.kind()) {
            case "instant" -> TimeForm.STORED_INSTANT;
            case "datetime" -> TimeForm.STORED_DATE_TIME;
            case "date" -> TimeForm.STORED_DATE;
            case "time" -> TimeForm.TIME;
            case Scalars.LEGACY_TIME -> target.holds(LocalDate.class) ? TimeForm.STORED_DATE : TimeForm.STORED_FOREIGN;
            default -> TimeForm.STORED_ZONED;
        };
        Object parameter = edits.parameterValue(value);
        if (parameter == null || !target.holds(parameter.getClass())) {
            convert(value, form);
        }
    }

    /** Makes an argument readable for one of SQLite's date functions. */
    void passToDateFunction(Operand argument) {
        if (Scalars.ZONED_KINDS.contains(argument.kind())
                || argument.kind().equals(Scalars.LEGACY_TIME)
                || argument.type() == Operand.Type.MIXED_TIME
                || isJavaTime(argument)) {
            convert(argument, TimeForm.WITHOUT_ZONE);
        }
    }

    void convert(Operand operand, TimeForm form) {
        if (operand.isParameter()) {
            edits.timeForms.put(operand.syntax().first(), form);
        } else if (!operand.isNull()) {
            edits.wrap(operand.syntax(), TimeForm.FUNCTION + "(", ", '" + form + "')");
        }
    }

    static void refuseArithmetic(List<Operand> operands) {
        if (has(operands, Operand.Type.TIME)) {
            throw new BadValueException("arithmetic on a time column would use only its first digits. Write"
                    + " datetime(column, '+1 hour'), or compute with unixepoch(column) or julianday(column)");
        }
    }

    private boolean isSpelledByUser(Operand operand) {
        return operand.type() != Operand.Type.TIME && !operand.isNull() && !isJavaTime(operand);
    }

    private boolean isJavaTime(Operand operand) {
        Object value = edits.parameterValue(operand);
        return value instanceof Temporal || value instanceof Date;
    }

    private static boolean has(List<Operand> operands, Operand.Type type) {
        return operands.stream().anyMatch(operand -> operand.type() == type);
    }

    private static TimeForm formOf(Operand time) {
        return switch (time.kind()) {
            case "datetime" -> TimeForm.DATE_TIME;
            case "date" -> TimeForm.DATE;
            case "time" -> TimeForm.TIME;
            default -> TimeForm.INSTANT;
        };
    }
}
