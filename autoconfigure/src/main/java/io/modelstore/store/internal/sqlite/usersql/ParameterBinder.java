package io.modelstore.store.internal.sqlite.usersql;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.connection.internal.sqlite.function.TimeForm;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.JpaValues;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.legacy.ColumnForms;
import io.modelstore.mapping.internal.legacy.NumericTimeCodec;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.query.UserArguments;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.KeyLists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.CollectionUtils;

/** Turns a condition that a user wrote into one that is safe to splice in, with its parameters encoded. */
final class ParameterBinder {

    private static final SqlToken NONE = new SqlToken(SqlToken.Kind.SYMBOL, "", 0);

    private enum Kind {
        CONDITION,
        STATEMENT
    }

    private final Models models;
    private final KeyLists lists;
    private final EntityType entity;
    private final String text;
    private final List<SqlToken> tokens;
    private final SqlEdits edits;
    private final List<@Nullable Object> arguments = new ArrayList<>();
    private final Set<String> computedColumns = new HashSet<>();
    private final Map<String, Codec> legacyColumns = new HashMap<>();
    private final TableColumns tables;
    private final Kind kind;

    static ParameterBinder ofCondition(
            Models models, KeyLists lists, EntityType entity, String text, TableColumns tables) {
        ParameterBinder binder = new ParameterBinder(models, lists, entity, text, tables, Kind.CONDITION);
        UserArguments.requireOneExpression(entity, binder.tokens);
        return binder;
    }

    /** A whole statement, which may name the columns of any table or view, under any alias. */
    static ParameterBinder ofStatement(
            Models models, KeyLists lists, EntityType entity, String text, TableColumns tables) {
        return new ParameterBinder(models, lists, entity, text, tables, Kind.STATEMENT);
    }

    private ParameterBinder(
            Models models, KeyLists lists, EntityType entity, String text, TableColumns tables, Kind kind) {
        this.kind = kind;
        this.tables = tables;

        this.models = models;
        this.lists = lists;
        this.entity = entity;
        this.text = text;
        this.tokens = SqlToken.scan(text);
        this.edits = new SqlEdits(tokens);
    }

    /** Whether a result column of the rewritten statement holds the text of a computed decimal. */
    boolean isComputed(String column) {
        return computedColumns.contains(SqlText.fold(column));
    }

    /** The codecs of the result columns that have a form of another program's, by folded name. */
    Map<String, Codec> legacyColumns() {
        return legacyColumns;
    }

    /** The common tables that are to stand in for the statement's views, so that their decimals are exact; or nothing. */
    String exactViews() {
        return tables.exactViews();
    }

    /** False for a single SELECT whose every comparison has been given keys. Ask after the rewrite. */
    boolean mayCompareWithoutKeys() {
        long selects = tokens.stream().filter(token -> token.is("select")).count();
        return edits.needsCollations
                || selects != 1
                || tokens.stream()
                        .anyMatch(
                                token -> token.isAnyOf("distinct", "union", "intersect", "except", "using", "natural"));
    }

    BoundSql withNamed(Map<String, ?> parameters) {
        return rewrite(UserArguments.named(entity, tokens, parameters));
    }

    BoundSql withPositional(@Nullable Object[] parameters) {
        return rewrite(UserArguments.positional(entity, tokens, parameters));
    }

    private BoundSql rewrite(Map<Integer, @Nullable Object> values) {
        edits.values.putAll(values);
        applyRules();
        StringBuilder sql = new StringBuilder();
        for (int i = 0; i < tokens.size(); i++) {
            sql.append(edits.render(i, textOf(i)));
        }
        return new BoundSql(sql.toString(), arguments);
    }

    private String textOf(int index) {
        if (at(index).kind() == SqlToken.Kind.PARAMETER) {
            return parameter(index);
        }
        return at(index).withStrictQuotes();
    }

    private void applyRules() {
        IdPaths.rewrite(models, entity, tables.session(), edits);
        try {
            if (kind == Kind.CONDITION) {
                new StatementRewriter(edits, tables).rewriteCondition(entity);
                return;
            }
            new StatementRewriter(edits, tables).rewriteStatement().columns().forEach((name, value) -> {
                if (value.type() == Operand.Type.COMPUTED) {
                    computedColumns.add(name);
                } else if (value.type() == Operand.Type.LEGACY) {
                    legacyColumns.put(
                            name, requireNonNull(value.column()).codec().unwrapped());
                }
            });
        } catch (BadValueException e) {
            throw Failures.misuse(entity, "in \"" + text + "\", " + e.getMessage() + ".");
        }
    }

    private String parameter(int index) {
        Object value = edits.values.get(index);
        boolean bracketed =
                at(index - 2).is("in") && at(index - 1).is("(") && at(index + 1).is(")");
        boolean many = value instanceof Collection<?>
                || (value != null && value.getClass().isArray() && !(value instanceof byte[]));
        if (value == null || !many || !(bracketed || at(index - 1).is("in"))) {
            arguments.add(argument(index, value));
            // A null, as when a statement is checked at start-up, still needs the brackets of a list.
            return at(index - 1).is("in") ? "(?)" : "?";
        }
        Collection<?> elements =
                value instanceof Collection<?> collection ? collection : CollectionUtils.arrayToList(value);
        BoundSql list = lists.listOf(
                elements.stream().map(element -> argument(index, element)).toList());
        arguments.addAll(list.arguments());
        return bracketed ? list.sql() : "(" + list.sql() + ")";
    }

    private @Nullable Object argument(int index, @Nullable Object value) {
        Object stored = storedForm(index, value);
        SortKey key = edits.sortKeys.get(index);
        if (stored == null || key == null) {
            return stored;
        }
        return key.ofStored(stored);
    }

    private @Nullable Object storedForm(int index, @Nullable Object value) {
        Column column = edits.columns.get(index);
        if (column == null && value instanceof Number && edits.decimals.contains(index)) {
            return value.toString();
        }
        try {
            if (value != null && column != null && edits.assigned.contains(index)) {
                return assigned(column, value);
            }
            Object stored = encode(column, value);
            TimeForm form = edits.timeForms.get(index);
            if (stored == null || form == null) {
                return stored;
            }
            return form.convert(stored.toString());
        } catch (BadValueException e) {
            throw Failures.misuse(entity, "a parameter of \"" + text + "\" cannot be used: " + e.getMessage() + ".");
        }
    }

    /** A value to store in a form of another program's must fit it, where one to compare with need not. */
    private @Nullable Object assigned(Column column, Object value) {
        Codec codec = column.codec().unwrapped();
        if (codec.type().isInstance(value)) {
            return codec.encode(value);
        }
        if (ColumnForms.storingCodec(codec) instanceof NumericTimeCodec times && !(value instanceof Number)) {
            return times.store(value);
        }
        return encode(column, value);
    }

    private @Nullable Object encode(@Nullable Column column, @Nullable Object value) {
        for (Relation relation : entity.relations()) {
            if (relation.column() >= 0
                    && entity.columns().get(relation.column()).equals(column)
                    && relation.elementType().isInstance(value)) {
                Object id = relation.target().idOf(requireNonNull(value));
                if (id == null || relation.isMany() || relation.target().id().width() > 1) {
                    throw new BadValueException("a model stands for a single id, in a comparison with a reference");
                }
                return relation.target().id().toKey(id);
            }
        }
        if (column != null && column.codec() == TableColumns.OBJECTS && value != null) {
            // The table has not been carried over yet if the value is an id.
            String object = models.idClasses().asObject(value);
            if (object != null) {
                return object;
            }
        }
        if (column != null) {
            return Comparisons.encode(models, column.codec(), value);
        }
        Codec declared = JpaValues.codecOfArgument(entity, value);
        if (declared != null) {
            return declared.encode(value);
        }
        if (tokens.get(0).isAnyOf("insert", "replace")) {
            return models.encode(value);
        }
        return Comparisons.encode(models, null, value);
    }

    private SqlToken at(int index) {
        if (index < 0 || index >= tokens.size()) {
            return NONE;
        }
        return tokens.get(index);
    }
}
