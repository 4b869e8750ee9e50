package io.modelstore.repository.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.id.WrapperCodec;
import io.modelstore.store.internal.query.SqlPath;
import io.modelstore.store.internal.query.SqlPaths;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.IndexedText;
import io.modelstore.store.internal.sql.KeyLists;
import io.modelstore.store.internal.sql.SqlDialect;
import io.modelstore.store.internal.sql.TextSql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.util.CollectionUtils;

/** One part of a method's name or of an example, as SQL. Arguments are literal and never become SQL. */
final class Criterion {

    /**
     * A criterion with its arguments.
     *
     * @param hops the subqueries it lies behind
     * @param condition what must hold there
     * @param matchesNull whether it holds for a null, and so also where a reference on the way is null
     */
    record Bound(List<SqlPath.Hop> hops, BoundSql condition, boolean matchesNull) {

        Bound negated() {
            // A comparison with null is null in SQL, where Java would say false.
            return new Bound(hops, condition.wrap("(", ") IS NOT TRUE"), !matchesNull);
        }
    }

    private static final Map<Part.Type, Part.Type> OPPOSITES = Map.of(
            Part.Type.NEGATING_SIMPLE_PROPERTY, Part.Type.SIMPLE_PROPERTY,
            Part.Type.IS_NOT_NULL, Part.Type.IS_NULL,
            Part.Type.EXISTS, Part.Type.IS_NULL,
            Part.Type.IS_NOT_EMPTY, Part.Type.IS_EMPTY,
            Part.Type.NOT_IN, Part.Type.IN,
            Part.Type.NOT_LIKE, Part.Type.LIKE,
            Part.Type.NOT_CONTAINING, Part.Type.CONTAINING);
    private static final Set<Part.Type> TEXTUAL = EnumSet.of(
            Part.Type.LIKE, Part.Type.CONTAINING, Part.Type.STARTING_WITH, Part.Type.ENDING_WITH, Part.Type.REGEX);

    private final Models models;
    private final SqlDialect dialect;
    private final Part.Type keyword;
    private final Part.Type type;
    private final SqlPath sqlPath;
    /** The number of hops up to a collection whose elements are tested, or -1. */
    private final int hopsToCollection;

    private final boolean ignoreCase;
    private final @Nullable IndexedText indexed;

    Criterion(SqlPaths paths, EntityType entity, Part part) {
        this(paths, entity, part.getProperty().toDotPath(), part.getType(), part.shouldIgnoreCase());
    }

    Criterion(SqlPaths paths, EntityType entity, String path, Part.Type keyword, Part.IgnoreCaseType caseRule) {
        this.models = paths.models();
        this.dialect = paths.dialect();
        this.keyword = keyword;
        Part.Type positive = OPPOSITES.getOrDefault(keyword, keyword);
        SqlPath direct = paths.resolve(entity, path);
        boolean elements = direct.place() instanceof SqlPath.Many
                && positive != Part.Type.IS_NULL
                && positive != Part.Type.IS_EMPTY;
        if (elements) {
            this.sqlPath = paths.resolveToElements(entity, path);
            this.hopsToCollection = direct.hops().size();
            this.type = positive == Part.Type.CONTAINING ? Part.Type.SIMPLE_PROPERTY : positive;
        } else {
            this.sqlPath = direct;
            this.hopsToCollection = -1;
            this.type = positive;
        }
        Codec codec = sqlPath.place() instanceof SqlPath.Value value ? WrapperCodec.innermost(value.codec()) : null;
        boolean text = codec != null
                && (codec.storage() == StorageType.TEXT || codec.kind().equals("text"))
                && Comparisons.comparesAsStored(codec);
        this.ignoreCase = caseRule != Part.IgnoreCaseType.NEVER && text;
        // An index cannot find the rows that do not match, but it can find the elements that do.
        boolean excludesRows = OPPOSITES.containsKey(keyword) && !elements;
        this.indexed = text && !excludesRows ? sqlPath.indexedText() : null;
        boolean possible = switch (type) {
            case NEAR, WITHIN -> false;
            case IS_NULL, SIMPLE_PROPERTY, IN -> true;
            case IS_EMPTY -> text || sqlPath.place() instanceof SqlPath.Many;
            case TRUE, FALSE -> codec != null && codec.type() == Boolean.class;
            default -> TEXTUAL.contains(type) ? text : codec != null;
        };
        if (!possible) {
            throw notApplicable(entity, keyword.getKeywords().toString(), path);
        }
        if (caseRule == Part.IgnoreCaseType.ALWAYS && !text) {
            throw notApplicable(entity, keyword.getKeywords() + " with IgnoreCase", path);
        }
    }

    private static InvalidDataAccessApiUsageException notApplicable(EntityType entity, String keywords, String path) {
        return new InvalidDataAccessApiUsageException("Cannot query " + entity + ": " + keywords
                + " does not apply to '" + path + "'. Choose another keyword, or use @Query.");
    }

    Bound bind(Iterator<@Nullable Object> source) {
        List<@Nullable Object> values = new ArrayList<>();
        for (int i = 0; i < keyword.getNumberOfArguments(); i++) {
            Object value = source.next();
            values.add(value instanceof Optional<?> optional ? optional.orElse(null) : value);
        }
        Bound bound = test(values);
        if (hopsToCollection >= 0) {
            // Folded here, so that Not means no element, and two such criteria may meet different elements.
            List<SqlPath.Hop> inner =
                    sqlPath.hops().subList(hopsToCollection, sqlPath.hops().size());
            bound = new Bound(
                    sqlPath.hops().subList(0, hopsToCollection),
                    all(List.of(new Bound(inner, bound.condition, bound.matchesNull)), 0),
                    false);
        }
        return OPPOSITES.containsKey(keyword) ? bound.negated() : bound;
    }

    /** Joins criteria with AND. Those that pass through the same collection must hold for the same element. */
    static BoundSql all(List<Bound> criteria, int depth) {
        List<BoundSql> conditions = new ArrayList<>();
        Map<SqlPath.Hop, List<Bound>> deeper = new LinkedHashMap<>();
        for (Bound bound : criteria) {
            if (bound.hops.size() == depth) {
                conditions.add(bound.condition);
            } else {
                deeper.computeIfAbsent(bound.hops.get(depth), hop -> new ArrayList<>())
                        .add(bound);
            }
        }
        deeper.forEach((hop, group) -> {
            boolean orMissing = group.stream()
                    .allMatch(bound -> bound.matchesNull
                            && bound.hops.stream()
                                    .skip(depth)
                                    .noneMatch(next -> next.scalar().isEmpty()));
            BoundSql inSubquery = all(group, depth + 1).wrap(hop.filter() + "(", "))");
            if (orMissing) {
                inSubquery = inSubquery.wrap("", " OR " + hop.missing());
            }
            conditions.add(inSubquery);
        });
        return BoundSql.join("AND", conditions);
    }

    private Bound test(List<@Nullable Object> values) {
        if (type == Part.Type.IS_NULL || values.contains(null)) {
            return new Bound(sqlPath.hops(), BoundSql.of(first() + " IS NULL"), true);
        }
        if (type == Part.Type.IN) {
            return amongElementsOf(requireNonNull(values.get(0)));
        }
        if (sqlPath.place() instanceof SqlPath.Many many) {
            return new Bound(sqlPath.hops(), BoundSql.of(many.empty()), true);
        }
        if (sqlPath.place() instanceof SqlPath.Value value) {
            return new Bound(sqlPath.hops(), onValue(value, values), type == Part.Type.IS_EMPTY);
        }
        return new Bound(sqlPath.hops(), in(values), false);
    }

    /** SQL's IN never finds a null, so a null element gets a test of its own. */
    private Bound amongElementsOf(Object given) {
        Collection<?> all = given instanceof Collection<?> collection ? collection : CollectionUtils.arrayToList(given);
        boolean withNull = all.stream().anyMatch(Objects::isNull);
        BoundSql among = in(all.stream().filter(Objects::nonNull).toList());
        if (withNull) {
            among = among.wrap("", " OR " + first() + " IS NULL");
        }
        return new Bound(sqlPath.hops(), among, withNull);
    }

    private BoundSql in(List<?> values) {
        if (sqlPath.place() instanceof SqlPath.Key key) {
            return amongKeys(
                    key,
                    values.stream()
                            .map(value -> Comparisons.keyOf(key.target(), value))
                            .toList());
        }
        if (sqlPath.place() instanceof SqlPath.Embedded embedded) {
            return amongObjects(embedded, values);
        }
        SqlPath.Value value = (SqlPath.Value) sqlPath.place();
        List<@Nullable Object> stored = new ArrayList<>();
        values.forEach(element -> stored.add(encode(value, element)));
        if (value.typed() != null && !ignoreCase) {
            return value.typed().isIn(stored);
        }
        return inAnyCaseByIndex(stored)
                .orElseGet(() -> dialect.keyLists().listOf(stored).wrap(operand(value) + " IN (", ")"));
    }

    private BoundSql equalTo(SqlPath.Value value, @Nullable Object argument) {
        Object stored = encode(value, argument);
        return inAnyCaseByIndex(Collections.singletonList(stored)).orElseGet(() -> comparison(value, "=", stored));
    }

    private Optional<BoundSql> inAnyCaseByIndex(List<@Nullable Object> stored) {
        if (!ignoreCase || indexed == null || !stored.stream().allMatch(String.class::isInstance)) {
            return Optional.empty();
        }
        return dialect.text()
                .foldsToOneOf(indexed, stored.stream().map(String::valueOf).toList());
    }

    private BoundSql startingWith(String operand, String start) {
        TextSql text = dialect.text();
        if (indexed == null) {
            return text.startsWith(operand, start);
        }
        return ignoreCase ? text.foldedStartsWith(indexed, start) : text.startsWith(indexed, start);
    }

    private BoundSql like(String operand, String pattern) {
        TextSql text = dialect.text();
        if (indexed == null) {
            return text.like(operand, pattern);
        }
        return ignoreCase ? text.foldedLike(indexed, pattern) : text.like(indexed, pattern);
    }

    private BoundSql amongObjects(SqlPath.Embedded embedded, List<?> objects) {
        List<BoundSql> alternatives = new ArrayList<>(List.of(BoundSql.of(BoundSql.NEVER)));
        for (Object object : objects) {
            List<BoundSql> parts = new ArrayList<>();
            for (SqlPath inner : embedded.parts()) {
                SqlPath.Value value = (SqlPath.Value) inner.place();
                Object stored = encode(value, inner.valueIn(object));
                parts.add(stored == null ? BoundSql.of(value.sql() + " IS NULL") : comparison(value, "=", stored));
            }
            alternatives.add(BoundSql.join("AND", parts));
        }
        return BoundSql.join("OR", alternatives);
    }

    private BoundSql amongKeys(SqlPath.Key key, List<Object> keys) {
        List<String> parts = key.sql();
        KeyLists lists = dialect.keyLists().of(key.target().id());
        if (parts.size() > 1) {
            return BoundSql.of(lists.areIn(parts), lists.argument(keys));
        }
        return lists.listOf(new ArrayList<>(keys)).wrap("(" + parts.get(0) + ") IN (", ")");
    }

    private BoundSql onValue(SqlPath.Value value, List<@Nullable Object> values) {
        String operand = operand(value);
        Object first = values.isEmpty() ? null : values.get(0);
        TextSql text = dialect.text();
        return switch (type) {
            case GREATER_THAN, AFTER -> compare(value, ">", first);
            case GREATER_THAN_EQUAL -> compare(value, ">=", first);
            case LESS_THAN, BEFORE -> compare(value, "<", first);
            case LESS_THAN_EQUAL -> compare(value, "<=", first);
            case BETWEEN ->
                BoundSql.join("AND", List.of(compare(value, ">=", first), compare(value, "<=", values.get(1))));
            case TRUE, FALSE -> comparison(value, "=", encode(value, type == Part.Type.TRUE));
            case IS_EMPTY -> BoundSql.of("coalesce(" + textOf(value) + ", '') = ''");
            case CONTAINING -> text.contains(operand, literal(first));
            case STARTING_WITH -> startingWith(operand, literal(first));
            case ENDING_WITH -> text.endsWith(operand, literal(first));
            case LIKE -> like(operand, literal(first));
            case REGEX -> text.matchesRegex(textOf(value), regex(requireNonNull(first)));
            default -> equalTo(value, first);
        };
    }

    private BoundSql compare(SqlPath.Value value, String operator, @Nullable Object argument) {
        Codec codec = value.codec();
        if (codec.unwrapped().order().isEmpty() || ignoreCase) {
            return comparison(value, operator, encode(value, argument));
        }
        String comparison = Comparisons.ordered(dialect, value.sql(), codec) + " " + operator + " "
                + Comparisons.ordered(dialect, "?", codec);
        return BoundSql.of(comparison, encode(value, argument));
    }

    private BoundSql comparison(SqlPath.Value value, String operator, @Nullable Object stored) {
        if (value.typed() != null && !ignoreCase) {
            return value.typed().compare(operator, stored);
        }
        return BoundSql.of(operand(value) + " " + operator + " ?", stored);
    }

    private String first() {
        if (sqlPath.place() instanceof SqlPath.Key key) {
            return key.sql().get(0);
        }
        if (sqlPath.place() instanceof SqlPath.Many many) {
            return many.sql();
        }
        if (sqlPath.place() instanceof SqlPath.Embedded embedded) {
            return embedded.presence();
        }
        return ((SqlPath.Value) sqlPath.place()).sql();
    }

    private String operand(SqlPath.Value value) {
        if (ignoreCase) {
            return dialect.text().foldCase(textOf(value));
        }
        if (TEXTUAL.contains(type)) {
            return textOf(value);
        }
        return dialect.comparable(value.stored(), value.codec());
    }

    private String textOf(SqlPath.Value value) {
        return dialect.asText(value.stored(), value.codec());
    }

    private @Nullable Object encode(SqlPath.Value value, @Nullable Object argument) {
        Object stored = Comparisons.encode(models, value.codec(), argument);
        if (ignoreCase && stored != null && value.codec().kind().equals(Comparisons.UNTYPED)) {
            // Whatever the JSON holds is folded as text, so a number must be text too.
            return foldedIfAsked(stored.toString());
        }
        if (value.typed() == null) {
            stored = dialect.comparableArgument(stored, value.codec());
        }
        if (stored instanceof String text) {
            return foldedIfAsked(text);
        }
        return stored;
    }

    private String literal(@Nullable Object argument) {
        Object text = argument == null ? null : models.plainValueOf(argument);
        return Codec.storable(foldedIfAsked(String.valueOf(text)));
    }

    private String foldedIfAsked(String text) {
        return ignoreCase ? dialect.text().foldCaseOfValue(text) : text;
    }

    private String regex(Object given) {
        try {
            return Pattern.compile((ignoreCase ? "(?iu)" : "") + given).pattern();
        } catch (PatternSyntaxException e) {
            throw new BadValueException("it is no regular expression: " + e.getDescription());
        }
    }
}
