package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.text.SqlToken.Kind;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.store.internal.postgres.UserNames.Mention;
import io.modelstore.store.internal.postgres.UserTable.Field;
import io.modelstore.store.internal.postgres.UserTokens.Item;
import io.modelstore.store.internal.sql.BoundSql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the column that each parameter of a user's SQL meets, and keeps that column's companions in the picture. */
final class UserParameters {

    private static final String[] COMPARISONS = {"=", "==", "<>", "!=", "<", "<=", ">", ">="};
    private static final Pattern WITHOUT_OFFSET = Pattern.compile("'\\d{4}-\\d\\d-\\d\\d([ T][\\d:.]+)?'");
    private static final Pattern ISO_TIME =
            Pattern.compile("'(\\d{4}-\\d\\d-\\d\\d[ T])?\\d\\d:\\d\\d(:\\d\\d(\\.\\d{1,9})?)?(Z|[-+]\\d\\d:\\d\\d)?'");
    private static final List<Kind> PLAIN = List.of(Kind.PARAMETER, Kind.STRING, Kind.NUMBER);

    private final UserTokens tokens;
    private final UserNames names;
    private final UserValues binder;

    /** By the index of the parameter's token. */
    private final Map<Integer, @Nullable Object> values;

    UserParameters(UserTokens tokens, UserNames names, UserValues binder, Map<Integer, @Nullable Object> values) {
        this.tokens = tokens;
        this.names = names;
        this.binder = binder;
        this.values = values;
    }

    void bind() {
        for (int i = 0; i < tokens.size(); i++) {
            if (tokens.at(i).is("values") && tokens.at(i - 1).is(")")) {
                bindInsert(i);
            }
        }
        for (Mention column : names.mentions()) {
            boolean isAssigned = tokens.place(column.first()).clause().equals("set")
                    && tokens.at(column.first() - 1).isAnyOf("set", ",");
            if (isAssigned) {
                bindAssignment(column);
            } else if (standsAlone(column.first(), column.last())) {
                bindComparison(column);
            }
        }
        for (int index : values.keySet()) {
            if (!tokens.isReplaced(index)) {
                bind(index, null, false);
            }
        }
    }

    /** Whether these tokens are a whole operand of a comparison, and no part of a sum or the like. */
    private boolean standsAlone(int first, int last) {
        return isBoundary(first - 1)
                && isBoundary(last + 1)
                && !tokens.at(last + 1).isAnyOf("(", "at", "collate");
    }

    private boolean isBoundary(int index) {
        return tokens.at(index).kind() != Kind.SYMBOL
                || tokens.at(index).isAnyOf("", "(", ")", ",")
                || tokens.at(index).isAnyOf(COMPARISONS);
    }

    private void bindComparison(Mention column) {
        int next = column.last() + 1;
        Mention other = names.mentionAt(next + 1);
        if (tokens.at(next).isAnyOf(COMPARISONS) && other != null) {
            if (standsAlone(other.first(), other.last())) {
                alignTimes(column, other);
            }
            return;
        }
        List<Integer> partners = partnersOf(column);
        boolean withNanos = hasNanos(column)
                && !partners.isEmpty()
                && partners.stream().allMatch(index -> values.get(index) != null);
        if (withNanos) {
            addNanos(column);
        } else if (column.field().type() == NativeType.JSON && !partners.isEmpty()) {
            tokens.append(column.last(), "::text");
        }
        for (int index : partners) {
            if (tokens.isParameter(index)) {
                bind(index, column.field(), withNanos);
            } else {
                adaptLiteral(index, column.field());
            }
        }
        if (tokens.at(next).is("is") && values.get(next + 1) != null && partners.contains(next + 1)) {
            // Unlike IS NOT DISTINCT FROM, this goes by an index.
            String name = column.sql();
            tokens.prepend(column.first(), BoundSql.of("(" + name + " IS NOT NULL AND "));
            tokens.replace(next, "=");
            tokens.append(next + 1, ")");
        }
    }

    private void alignTimes(Mention left, Mention right) {
        takeInUtc(left, right);
        takeInUtc(right, left);
        if (hasNanos(left) && hasNanos(right)) {
            addNanos(left);
            addNanos(right);
        }
    }

    /** Where a date or a local time meets an instant, the server would go by the time zone of the JVM. */
    private void takeInUtc(Mention local, Mention instant) {
        NativeType type = local.field().type();
        if ((type == NativeType.DATE || type == NativeType.DATE_TIME) && isInstant(instant.field())) {
            tokens.append(local.last(), "::timestamp AT TIME ZONE 'UTC'");
        }
    }

    private static boolean isInstant(Field field) {
        return field.type() == NativeType.INSTANT || field.type() == NativeType.ZONED;
    }

    /** The single tokens that a column is compared with. */
    private List<Integer> partnersOf(Mention column) {
        int next = tokens.at(column.last() + 1).is("not") ? column.last() + 2 : column.last() + 1;
        List<Integer> found = new ArrayList<>();
        if (tokens.at(next).isAnyOf(COMPARISONS) || tokens.at(next).is("is")) {
            found.add(tokens.at(next + 1).is("not") ? next + 2 : next + 1);
        } else if (tokens.at(next).is("between") && tokens.at(next + 2).is("and")) {
            found.addAll(List.of(next + 1, next + 3));
        } else if (tokens.at(next).is("in") && !tokens.at(next + 1).is("(")) {
            found.add(next + 1);
        } else if (tokens.at(next).is("in") && !tokens.at(next + 2).isAnyOf("select", "with", "values")) {
            tokens.listFrom(next + 2).forEach(item -> found.add(item.first()));
        } else if (tokens.at(column.first() - 1).isAnyOf(COMPARISONS)) {
            found.add(column.first() - 2);
        }
        boolean isList = tokens.at(next).is("in");
        boolean allPlain = found.stream()
                .allMatch(index -> standsAlone(index, index)
                        && (PLAIN.contains(tokens.at(index).kind())
                                || (isList && tokens.at(index).is("null"))));
        return allPlain ? found : List.of();
    }

    private static boolean hasNanos(Mention column) {
        return column.row() != null && UserValues.TIMES.contains(column.field().type());
    }

    /** Both parts are null or neither is, so that a row compares with null as a single value does. */
    private void addNanos(Mention column) {
        List<String> parts = column.parts();
        tokens.prepend(column.first(), BoundSql.of("("));
        tokens.append(column.last(), ", CASE WHEN " + parts.get(0) + " IS NOT NULL THEN " + parts.get(1) + " END)");
    }

    /** As on SQLite, 1 is true, and a time without an offset is in UTC. */
    private void adaptLiteral(int index, Field field) {
        String text = tokens.at(index).text();
        if (field.type() == NativeType.BOOLEAN && (text.equals("0") || text.equals("1"))) {
            tokens.replace(index, "'" + text + "'");
        } else if (field.type() == NativeType.REAL && tokens.at(index).kind() == Kind.NUMBER) {
            tokens.replace(index, text + "::real");
        } else if (isInstant(field) && WITHOUT_OFFSET.matcher(text).matches()) {
            tokens.replace(index, text.substring(0, text.length() - 1) + " +00'");
        }
    }

    private void bind(int index, @Nullable Field field, boolean withNanos) {
        Object value = values.get(index);
        Collection<?> elements = UserValues.elementsOf(value);
        boolean bare = tokens.at(index - 1).is("in");
        boolean bracketed = tokens.at(index - 2).is("in")
                && tokens.at(index - 1).is("(")
                && tokens.at(index + 1).is(")");
        BoundSql sql;
        if (elements != null && (bare || bracketed)) {
            sql = binder.list(field, elements, withNanos);
        } else if (field != null && withNanos) {
            sql = binder.withNanos(field, value);
        } else {
            sql = binder.single(field, value);
        }
        boolean hasNoNeighbor = sql.sql().equals("?") && tokens.at(index + 1).isAnyOf("is", "isnull", "notnull");
        if (hasNoNeighbor || (field != null && field.type() == NativeType.JSON && elements == null)) {
            sql = sql.wrap("", "::text");
        }
        tokens.replace(index, bare ? sql.wrap(" (", ")") : sql);
    }

    /** A companion that kept its old value would change the new one. */
    private void bindAssignment(Mention column) {
        Item assignment = tokens.listFrom(column.first()).get(0);
        List<BoundSql> companions = bindStored(column, new Item(column.last() + 2, assignment.last()));
        for (int i = 0; i < companions.size(); i++) {
            String name = quote(column.field().column().names().get(i + 1));
            tokens.prepend(column.first(), companions.get(i).wrap(name + " = ", ", "));
        }
    }

    private void bindInsert(int keyword) {
        int opener = tokens.place(keyword - 2).opener();
        if (!tokens.place(keyword - 1).clause().equals("into")) {
            return;
        }
        List<Item> columns = tokens.listFrom(opener + 1);
        for (Item row : tokens.listFrom(keyword + 1)) {
            List<Item> given = tokens.listFrom(row.first() + 1);
            for (int i = 0; i < Math.min(columns.size(), given.size()); i++) {
                Mention column = names.mentionAt(columns.get(i).first());
                List<BoundSql> companions = column == null ? List.of() : bindStored(column, given.get(i));
                for (int part = 0; column != null && part < companions.size(); part++) {
                    tokens.prepend(given.get(i).first(), companions.get(part).wrap("", ", "));
                    if (row.first() == keyword + 1) {
                        String name = quote(column.field().column().names().get(part + 1));
                        tokens.prepend(column.first(), BoundSql.of(name + ", "));
                    }
                }
            }
        }
    }

    /** Binds a value that is to be stored in a column, and returns those of the column's companions. */
    private List<BoundSql> bindStored(Mention column, Item value) {
        Field field = column.field();
        List<BoundSql> parts = new ArrayList<>(UserValues.defaults(field));
        Mention source = names.mention(value.first(), value.last());
        if (value.first() == value.last() && tokens.isParameter(value.first())) {
            parts = binder.parts(field, values.get(value.first()));
            tokens.replace(value.first(), parts.get(0));
        } else if (value.first() == value.last() && source == null) {
            List<BoundSql> time = hasNanos(column) ? partsOfTime(value.first(), field) : List.of();
            if (time.isEmpty()) {
                adaptLiteral(value.first(), field);
            } else {
                parts = time;
                tokens.replace(value.first(), parts.get(0));
            }
        } else if (source != null && hasNanos(source) == hasNanos(column)) {
            for (int i = 1; i < Math.min(parts.size(), source.parts().size()); i++) {
                parts.set(i, BoundSql.of(source.parts().get(i)));
            }
        }
        return column.row() == null ? List.of() : parts.subList(1, parts.size());
    }

    /** The server would round a literal's nanoseconds and drop its offset. Empty if the token is no ISO time. */
    private List<BoundSql> partsOfTime(int index, Field field) {
        Codec codec = field.codec();
        if (codec == null || !ISO_TIME.matcher(tokens.at(index).text()).matches()) {
            return List.of();
        }
        try {
            Object stored = codec.encode(codec.decode(tokens.at(index).unquoted()));
            return field.column().literals(stored).stream().map(BoundSql::of).toList();
        } catch (BadValueException leftToTheServer) {
            return List.of();
        }
    }
}
