package io.modelstore.store.internal.sqlite.usersql;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.sqlite.function.TimeCounts;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.BinaryUuid;
import io.modelstore.internal.value.TimeCount;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.legacy.ColumnForms;
import io.modelstore.mapping.internal.legacy.NumericTimeCodec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Brings what meets a numeric time or a binary UUID into that column's form. The column stays bare, for its index, and
 * a number is taken to be in the column's unit.
 */
final class LegacyRules {

    private final SqlEdits edits;

    LegacyRules(SqlEdits edits) {
        this.edits = edits;
    }

    /** Gives the operand whose form the others now have, or null if these rules concern none of them. */
    @Nullable
    Operand compare(List<Operand> operands) {
        Operand anchor = operands.stream()
                .filter(one -> one.type() == Operand.Type.LEGACY)
                .findFirst()
                .orElse(null);
        if (anchor != null) {
            operands.forEach(operand -> convert(operand, anchor, TimeCounts.TO_BOUND));
        }
        return anchor;
    }

    void assign(Operand target, Operand value) {
        convert(value, target, TimeCounts.TO_NUMBER);
        if (value.isParameter()) {
            edits.assigned.add(value.syntax().first());
        }
    }

    /** A modifier such as 'unixepoch' shows that the user has seen to the number. */
    void passToDateFunction(List<Operand> arguments) {
        boolean takesNumber = arguments.stream()
                .map(Operand::syntax)
                .anyMatch(one -> one.kind() == Syntax.Kind.LITERAL
                        && List.of("unixepoch", "julianday", "auto").contains(one.word()));
        if (!takesNumber) {
            arguments.forEach(this::toText);
        }
    }

    /** Turns a numeric time into ISO text, and leaves any other operand alone. */
    void toText(Operand operand) {
        TimeCount count = countOf(operand);
        if (count != null) {
            call(TimeCounts.TO_TEXT, operand, count);
        }
    }

    private void convert(Operand operand, Operand anchor, String toNumber) {
        if (operand.isParameter()) {
            edits.columns.put(operand.syntax().first(), requireNonNull(anchor.column()));
            return;
        }
        TimeCount count = countOf(anchor);
        if (count != null && !operand.isNull() && !isComparable(countOf(operand), count)) {
            toText(operand);
            call(toNumber, operand, count);
        }
        boolean isText = operand.kind().equals("uuid")
                || edits.tokens.get(operand.syntax().first()).text().startsWith("'");
        if (anchor.kind().equals(BinaryUuid.KIND) && isText) {
            edits.wrap(operand.syntax(), "unhex(", ", '-')");
        }
    }

    private static boolean isComparable(@Nullable TimeCount count, TimeCount other) {
        return count != null && count.scale() == other.scale();
    }

    private void call(String function, Operand operand, TimeCount count) {
        edits.wrap(operand.syntax(), function + "(", ", " + SqlText.literal(count.toArgument()) + ")");
    }

    private static @Nullable TimeCount countOf(Operand operand) {
        Column column = operand.column();
        if (column != null && ColumnForms.storingCodec(column.codec()) instanceof NumericTimeCodec codec) {
            return codec.count();
        }
        return null;
    }
}
