package io.modelstore.repository.internal;

import static io.modelstore.connection.internal.SqlText.quote;

import io.modelstore.connection.internal.TextFunctions;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.Comparisons;
import io.modelstore.store.internal.Condition;
import io.modelstore.store.internal.SqliteTable;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.util.CollectionUtils;

/** One part of a method's name, such as {@code AgeGreaterThan}, as SQL. Arguments are literal and never become SQL. */
final class Criterion {

    private final SqliteTable<?> table;
    private final Part part;
    private final Codec codec;
    private final String column;
    private final boolean ignoreCase;

    Criterion(SqliteTable<?> table, EntityType entity, Part part) {
        this.table = table;
        this.part = part;
        String path = part.getProperty().toDotPath();
        List<Column> columns = entity.slot(path)
                .filter(slot -> slot.relation() == null)
                .map(entity::columnsOf)
                .filter(found -> found.size() == 1)
                .orElseThrow(() -> refusal("'" + path + "' is not a plain stored property"));
        this.codec = columns.get(0).codec().unwrapped();
        this.column = quote(entity.table()) + "." + quote(columns.get(0).name());
        this.ignoreCase = part.shouldIgnoreCase() != Part.IgnoreCaseType.NEVER
                && codec.kind().equals("text");
        // Fails now, at start-up, if the keyword is not supported.
        bind(Collections.<Object>nCopies(2, null).iterator());
    }

    Condition bind(Iterator<Object> values) {
        String operand = ignoreCase ? TextFunctions.FOLD + "(" + column + ")" : column + Comparisons.collation(codec);
        return switch (part.getType()) {
            case SIMPLE_PROPERTY -> Condition.of(operand + " IS ?", encode(values.next()));
            case NEGATING_SIMPLE_PROPERTY -> Condition.of(operand + " IS NOT ?", encode(values.next()));
            case GREATER_THAN, AFTER -> compare(operand, " > ", values.next());
            case GREATER_THAN_EQUAL -> compare(operand, " >= ", values.next());
            case LESS_THAN, BEFORE -> compare(operand, " < ", values.next());
            case LESS_THAN_EQUAL -> compare(operand, " <= ", values.next());
            case BETWEEN ->
                Condition.join(
                        "AND",
                        List.of(compare(operand, " >= ", values.next()), compare(operand, " <= ", values.next())));
            case IS_NULL -> Condition.of(column + " IS NULL");
            case IS_NOT_NULL -> Condition.of(column + " IS NOT NULL");
            case TRUE -> Condition.of(column + " = 1");
            case FALSE -> Condition.of(column + " = 0");
            case IN -> list(values.next()).wrap(operand + " IN (", ")");
            case NOT_IN -> list(values.next()).wrap(operand + " NOT IN (", ")");
            case CONTAINING -> Condition.of("instr(" + operand + ", ?) > 0", encode(values.next()));
            case NOT_CONTAINING -> Condition.of("instr(" + operand + ", ?) = 0", encode(values.next()));
            case STARTING_WITH -> Condition.of("instr(" + operand + ", ?) = 1", encode(values.next()));
            default -> throw refusal("the keyword " + part.getType() + " is not supported");
        };
    }

    private Condition compare(String operand, String operator, @Nullable Object value) {
        return codec.order().isEmpty()
                ? Condition.of(operand + operator + "?", encode(value))
                : Condition.of(
                        Comparisons.ordered(column, codec) + operator + Comparisons.ordered("?", codec), encode(value));
    }

    private Condition list(@Nullable Object values) {
        Collection<?> elements =
                values instanceof Collection<?> collection ? collection : CollectionUtils.arrayToList(values);
        return Condition.listOf(elements.stream().map(this::encode).toList());
    }

    private @Nullable Object encode(@Nullable Object value) {
        Object stored = Comparisons.encode(table.models(), codec, value);
        return ignoreCase && stored instanceof String text ? TextFunctions.fold(text) : stored;
    }

    private InvalidDataAccessApiUsageException refusal(String reason) {
        return new InvalidDataAccessApiUsageException(
                "Cannot query " + table.entity() + ": " + reason + ". Use ModelTable.where.");
    }
}
