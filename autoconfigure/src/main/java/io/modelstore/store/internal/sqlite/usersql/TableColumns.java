package io.modelstore.store.internal.sqlite.usersql;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.TextCodec;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.schema.internal.RecordedKinds;
import io.modelstore.schema.internal.convert.ValueShape;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells what the columns of a table or view hold: by the model where it leads there, and else by the file. */
final class TableColumns {

    /** The kinds that have rules in a user's SQL. */
    private static final Map<String, Class<?>> TYPES_BY_KIND = Map.of(
            "decimal", BigDecimal.class,
            "biginteger", BigInteger.class,
            "instant", Instant.class,
            "date", LocalDate.class,
            "time", LocalTime.class,
            "datetime", LocalDateTime.class,
            "offsetdatetime", OffsetDateTime.class,
            "zoneddatetime", ZonedDateTime.class);

    private static final Pattern DECLARED_DECIMAL = Pattern.compile("(?i)(decimal|numeric) *\\( *\\d+ *, *[1-9].*");

    /** For a column that the file records as JSON objects, and whose class is not at hand. */
    static final Codec OBJECTS = new TextCodec<>(JsonCodec.KIND, Void.class, String::valueOf, text -> null);

    private final List<EntityType> models;
    private final @Nullable Session session;
    private final Function<String, Optional<EntityType>> legacyModels;
    private final boolean insideView;
    /** The views that give decimals, each as a common table that computes them exactly, by name. Null where none can stand in. */
    private final @Nullable Map<String, String> exactViews;

    private boolean metRecordedKind;
    private boolean looksUpStars;

    /** With no session, only the tables that the model leads to, and those of the legacy models, are known. */
    TableColumns(EntityType entity, @Nullable Session session, Function<String, Optional<EntityType>> legacyModels) {
        this(List.copyOf(entity.reachable()), session, legacyModels, false, new LinkedHashMap<>());
    }

    /** For code that has no classes, and goes by the file alone. */
    TableColumns(Session session) {
        this(List.of(), session, table -> Optional.empty(), false, new LinkedHashMap<>());
    }

    private TableColumns(
            List<EntityType> models,
            @Nullable Session session,
            Function<String, Optional<EntityType>> legacyModels,
            boolean insideView,
            @Nullable Map<String, String> exactViews) {
        this.models = models;
        this.session = session;
        this.legacyModels = legacyModels;
        this.insideView = insideView;
        this.exactViews = exactViews;
    }

    /** The models whose classes are at hand. */
    List<EntityType> models() {
        return models;
    }

    /** Whether a table named so far, or one behind a view, has a decimal or a time by the file's record. */
    boolean metRecordedKind() {
        return metRecordedKind;
    }

    @Nullable
    Session session() {
        return session;
    }

    /** The common tables that are to stand in for the views named so far, or nothing. */
    String exactViews() {
        if (exactViews == null) {
            return "";
        }
        return String.join(", ", exactViews.values());
    }

    /** In lower case, in the order of the file. */
    List<String> names(String table) {
        if (session == null) {
            return List.of();
        }
        return session.list("SELECT name FROM pragma_table_info(?)", row -> SqlText.fold(row.getString(1)), table);
    }

    /** The names that a star gives, as the file spells them. Empty unless this is the trial that writes stars out. */
    List<String> namesBehindStar(Syntax table) {
        if (session == null || !looksUpStars || table.first() != table.last()) {
            return List.of();
        }
        String inOrder = "SELECT name FROM pragma_table_xinfo(?) WHERE hidden != 1";
        return session.list(inOrder, row -> row.getString(1), table.word());
    }

    /** The same tables, for a trial that leaves no trace in this object. */
    TableColumns forStars() {
        TableColumns trial = new TableColumns(models, session, legacyModels, insideView, new LinkedHashMap<>());
        trial.looksUpStars = true;
        return trial;
    }

    /** Empty for a table that is not known. */
    Map<String, Operand> of(Syntax table) {
        for (EntityType reachable : models) {
            // A view's columns are matched by place, so there the order has to be the file's.
            if (!insideView && SqlText.fold(reachable.table()).equals(table.word())) {
                return NameScope.columnsOf(reachable, table);
            }
        }
        Optional<EntityType> legacy = insideView ? Optional.empty() : legacyModels.apply(table.word());
        if (legacy.isPresent()) {
            return NameScope.columnsOf(legacy.get(), table);
        }
        if (session == null) {
            return Map.of();
        }
        String view = session.text(
                "SELECT sql FROM sqlite_schema WHERE type = 'view' AND name = ? COLLATE NOCASE", table.word());
        if (view == null) {
            return ofTable(session, table);
        }
        return ofView(session, table, SqlToken.scan(view));
    }

    private Map<String, Operand> ofTable(Session session, Syntax table) {
        Map<String, String> kinds = RecordedKinds.of(session, table.word());
        Map<String, Operand> columns = new LinkedHashMap<>();
        session.forEachRow(
                "SELECT name, type FROM pragma_table_xinfo(?) WHERE hidden != 1", new Object[] {table.word()}, row -> {
                    String name = SqlText.fold(row.getString(1));
                    Class<?> type = TYPES_BY_KIND.get(kinds.getOrDefault(name, ""));
                    if (type != null) {
                        metRecordedKind = true;
                        columns.put(name, Operand.of(table, column(name, type)));
                    } else if (ValueShape.OBJECT.equals(kinds.get(name))) {
                        columns.put(name, new Operand(table, Operand.Type.UNKNOWN, new Column(name, OBJECTS, null)));
                    } else if (DECLARED_DECIMAL.matcher(row.getString(2)).matches()) {
                        columns.put(name, new Operand(table, Operand.Type.NUMERIC, column(name, BigDecimal.class)));
                    } else {
                        columns.put(name, Operand.of(table, Operand.Type.UNKNOWN));
                    }
                });
        return columns;
    }

    private static Column column(String name, Class<?> type) {
        return new Column(name, requireNonNull(Scalars.of(type)), null);
    }

    private Map<String, Operand> ofView(Session file, Syntax view, List<SqlToken> definition) {
        // This comes first, since SQLite then refuses a view that refers to itself.
        List<String> names = file.list("SELECT name FROM pragma_table_info(?)", row -> row.getString(1), view.word());
        int as = IntStream.range(0, definition.size())
                .filter(i -> definition.get(i).is("as"))
                .findFirst()
                .orElseThrow();
        SqlEdits select = new SqlEdits(definition.subList(as + 1, definition.size()));
        Map<String, String> standIns = canBeReplaced(file, view) ? exactViews : null;
        TableColumns inner = new TableColumns(models, file, legacyModels, true, standIns);
        Map<String, Operand> selected =
                new StatementRewriter(select, inner).rewriteStatement().columns();
        metRecordedKind |= inner.metRecordedKind;
        List<Operand> inOrder = List.copyOf(selected.values());
        Map<String, Operand> columns = new LinkedHashMap<>();
        for (int i = 0; i < names.size(); i++) {
            String name = SqlText.fold(names.get(i));
            Operand value = inOrder.size() == names.size() ? inOrder.get(i) : selected.get(name);
            boolean known =
                    value != null && value.type() != Operand.Type.OTHER && (standIns != null || isStored(value));
            if (known) {
                columns.put(name, requireNonNull(value).at(view));
            } else {
                columns.put(name, Operand.of(view, Operand.Type.UNKNOWN));
            }
        }
        if (standIns != null && columns.values().stream().anyMatch(Operand::isDecimalText)) {
            String header = SqlText.quote(view.word()) + " (" + SqlText.quoteAll(names) + ")";
            standIns.put(view.word(), header + " AS NOT MATERIALIZED (" + select.renderAll() + ")");
        }
        return columns;
    }

    /** No common table is meant by a name with its schema, or by a view that is written to through its triggers. */
    private static boolean canBeReplaced(Session file, Syntax view) {
        String triggers = "SELECT count(*) FROM sqlite_schema WHERE type = 'trigger' AND tbl_name = ? COLLATE NOCASE";
        return view.first() == view.last() && file.number(triggers, view.word()) == 0;
    }

    /** Whether a view hands on a stored value, which is the same with or without our rules. */
    private static boolean isStored(Operand value) {
        return value.syntax().kind() == Syntax.Kind.NAME && value.type() != Operand.Type.COMPUTED;
    }
}
