package io.modelstore.store.internal;

import static io.modelstore.internal.Arguments.required;

import io.modelstore.ModelQuery;
import io.modelstore.ModelTable;
import io.modelstore.TableMapping;
import io.modelstore.connection.internal.ErrorTranslator;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import io.modelstore.schema.internal.FullTextIndex;
import io.modelstore.schema.internal.TableRecords;
import io.modelstore.store.internal.check.SaveCall;
import io.modelstore.store.internal.cost.SlowQueries;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.load.GraphLoader;
import io.modelstore.store.internal.load.RowLoader;
import io.modelstore.store.internal.load.TreeLoader;
import io.modelstore.store.internal.query.SelectSpec;
import io.modelstore.store.internal.query.SqlPaths;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.SqlDialect;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import io.modelstore.store.internal.sql.UserSql;
import io.modelstore.store.internal.update.BulkUpdate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Sort;
import org.springframework.transaction.PlatformTransactionManager;

/** The models of one type, or of one branch of a hierarchy, in one table. */
public final class DefaultModelTable<T> implements ModelTable<T> {

    final TableKeys keys;
    final TableSaves saves;
    final TableDeletes deletes;
    final FullTextIndex searchIndex;

    private final StoreContext context;
    private final TableMapping<T> mapping;
    private final Class<T> type;
    private final EntityType entity;
    /** For tables of our own making. Keys are made for these, and {@link TableKeys} turns them into those of others. */
    private final TableGraph own;

    private final DefaultModelQuery<T> all;
    private final boolean wholeTable;
    private volatile TableGraph latest;

    public DefaultModelTable(StoreContext context, TableMapping<T> mapping) {
        this.context = context;
        this.mapping = mapping;
        this.type = mapping.type();
        this.entity = context.models.resolve(mapping);
        this.own = new TableGraph(
                context.engine, context.models, entity, LegacyFormats.NATIVE, context.known, context.lifecycles);
        context.saveRules.owners().register(own);
        this.latest = own;
        this.keys = new TableKeys(own.root);
        this.saves = new TableSaves(context, this, own);
        this.deletes = new TableDeletes(context, this, entity);
        this.searchIndex = context.schemas.searchIndex(entity);
        this.wholeTable = entity.type().hasRawClass(type);
        DefaultModelQuery<T> everyRow = new DefaultModelQuery<>(
                this, SelectSpec.all(own.root), Function.identity(), Sort.unsorted(), ResultReader.ofModels(this));
        this.all = wholeTable ? everyRow : everyRow.where(any -> subtypes());
    }

    private BoundSql subtypes() {
        List<@Nullable Object> names = entity.subtypes().stream()
                .filter(subtype -> type.isAssignableFrom(subtype.type()))
                .<@Nullable Object>map(SubtypeMapping::name)
                .toList();
        return dialect()
                .keyLists()
                .listOf(names)
                .wrap(own.root.name + "." + StoreIntrospector.TYPE_PROPERTY + " IN (", ")");
    }

    public EntityType entity() {
        return entity;
    }

    public Class<T> type() {
        return type;
    }

    public Models models() {
        return context.models;
    }

    public SqlDialect dialect() {
        return context.engine.dialect();
    }

    /** Turns the dotted paths of sorts and finders into SQL. */
    public SqlPaths paths() {
        return context.paths;
    }

    SlowQueries slowQueries() {
        return context.slowQueries;
    }

    UserSql userSql() {
        return context.engine.userSql();
    }

    public PlatformTransactionManager transactionManager() {
        return context.engine.transactionManager();
    }

    /** Brings the tables in step with the classes now, and not on first use. */
    public void ensureSchema() {
        context.schemas.ensureSchema(entity);
    }

    public static <M> M requireModel(@Nullable M model) {
        if (model == null) {
            throw new InvalidDataAccessApiUsageException(
                    "The model is null. Pass a model; to remove one, use deleteById.");
        }
        return model;
    }

    @Override
    public <S extends T> List<S> saveAll(Iterable<S> models) {
        return BulkSave.run(models, model -> this, SaveCall.SAVE);
    }

    @Override
    public long saveEach(Iterator<? extends T> models) {
        return saves.each(required(models, "models", "an iterator, which may be empty"));
    }

    @Override
    public <S extends T> S save(S model) {
        return save(model, SaveCall.SAVE);
    }

    public <S extends T> S save(S model, SaveCall call) {
        return saves.save(model, call);
    }

    @Override
    public <S extends T> S insert(S model) {
        return saves.insert(model);
    }

    @Override
    public <S extends T> S update(S model) {
        return saves.update(model);
    }

    @Override
    public Optional<T> findById(Object id) {
        Object key = keys.ofId(id);
        List<Object> found = read(
                statementsOfALoad(),
                (session, graph) -> loader(session, graph).loadOne(keys.storedIn(graph, key)),
                session -> List.of());
        if (found.isEmpty() || !type.isInstance(found.get(0))) {
            return Optional.empty();
        }
        return Optional.of(type.cast(found.get(0)));
    }

    @Override
    public List<T> findAllById(Iterable<?> ids) {
        Set<Object> wanted = new LinkedHashSet<>();
        required(ids, "ids", "a collection, which may be empty").forEach(id -> wanted.add(keys.ofId(id)));
        List<Object> found = read(
                statementsOfALoad(),
                (session, graph) -> loader(session, graph).load(keys.allStoredIn(graph, wanted)),
                session -> new ArrayList<>());
        found.removeIf(model -> !type.isInstance(model));
        return typed(found);
    }

    @Override
    public boolean existsById(Object id) {
        Object key = keys.ofId(id);
        if (!wholeTable) {
            return withKey(key).exists();
        }
        return read(Statements.ONE, (session, graph) -> lockAndFind(session, graph, key), session -> false);
    }

    @Override
    public boolean deleteById(Object id) {
        return deleteAllById(Collections.singletonList(id)) > 0;
    }

    /** Deletes the models together, so that they may refer to each other, and returns how many there were. */
    public long deleteAllById(Iterable<?> ids) {
        List<Object> wanted = new ArrayList<>();
        required(ids, "ids", "a collection, which may be empty").forEach(id -> wanted.add(keys.ofId(id)));
        return deletes.byKeys(wanted);
    }

    @Override
    public boolean delete(T model) {
        return deleteAll(Collections.singletonList(model)) > 0;
    }

    /** Like {@link #deleteAllById}, after checking each model's version. */
    public long deleteAll(Iterable<? extends T> models) {
        return deletes.models(required(models, "models", "a collection, which may be empty"));
    }

    long updateSelected(Session session, TableGraph graph, SelectSpec rows, Map<String, ?> values) {
        long count = new BulkUpdate(session, graph, context.saveRules, type, values).run(rows);
        if (!entity.searchColumns().isEmpty()) {
            searchIndex.catchUp(session);
        }
        return count;
    }

    @Override
    public ModelQuery<T> search(String text) {
        return all.matching(text);
    }

    @Override
    public ModelQuery<T> searchRaw(String query) {
        return all.matchingRaw(query);
    }

    public void requireSearchable() {
        if (entity.searchColumns().isEmpty()) {
            throw Failures.misuse(entity, "it has nothing to search in. Mark a text property @Searchable.");
        }
    }

    void catchUpSearch() {
        searchIndex.catchUpIfFree();
    }

    /** Runs several reads on one committed state. */
    public <R> R inOneState(Supplier<R> reads) {
        return context.transactions.read(session -> reads.get());
    }

    @Override
    public DefaultModelQuery<T> query() {
        return all;
    }

    private DefaultModelQuery<T> withKey(Object key) {
        return all.where(type -> BoundSql.of(own.root.keyEquals, entity.id().arguments(keys.storedIn(type, key))));
    }

    /** False if this is one branch of a hierarchy, and no model of that branch has the key. */
    boolean covers(Object key) {
        return wholeTable || withKey(key).exists();
    }

    /** Whether the row exists. In a write transaction, the answer holds until that ends. */
    boolean lockAndFind(Session session, TableGraph graph, Object key) {
        Object stored = keys.storedIn(graph, key);
        graph.root.locks().lockRow(session, graph.root, stored);
        return graph.root.hasRow(session, stored);
    }

    /** Null for a model that has no id yet. */
    public @Nullable Object keyOfModel(Object model) {
        return keys.ofModel(model);
    }

    /** Runs a read; or, if the table does not exist, its stand-in. */
    <R> R read(Statements statements, BiFunction<Session, TableGraph, R> work, Function<Session, R> absent) {
        Function<Session, R> either = session -> {
            if (session.locksReads()) {
                context.schemas.prepareForLocking(session, entity);
            }
            return ifPresent(session, work, absent);
        };
        return context.timed("read", entity.table(), () -> switch (statements) {
            case ONE -> context.transactions.readOneStatement(either);
            case SEVERAL -> context.transactions.read(either);
        });
    }

    /** Runs a change to existing rows; or, if the table does not exist, its stand-in. Users' SQL marks itself unchecked. */
    <R> R change(BiFunction<Session, TableGraph, R> work, Function<Session, R> absent) {
        return context.timed(
                "change",
                entity.table(),
                () -> context.transactions.writeRepeatable(session -> ifPresent(session, work, absent)));
    }

    private <R> R ifPresent(Session session, BiFunction<Session, TableGraph, R> work, Function<Session, R> absent) {
        LegacyFormats formats = context.schemas.forReading(session, entity);
        if (formats == null) {
            return absent.apply(session);
        }
        return work.apply(session, graph(formats));
    }

    TableGraph graph(LegacyFormats formats) {
        if (formats.tables().isEmpty()) {
            return own;
        }
        TableGraph graph = latest;
        if (!graph.formats.equals(formats)) {
            graph = new TableGraph(
                    context.engine,
                    context.models,
                    context.models.resolve(mapping, formats),
                    formats,
                    context.known,
                    context.lifecycles);
            latest = graph;
        }
        return graph;
    }

    /** The model, among those that this one leads to, whose table has this folded name and forms of another program's. */
    public Optional<EntityType> legacyModelOf(String table) {
        if (own.tables.stream().noneMatch(one -> one.folded.equals(table))) {
            return Optional.empty();
        }
        boolean legacy = context.transactions.readOneStatement(
                session -> session.hasTable(table) && TableRecords.load(session, table) == null);
        if (!legacy) {
            return Optional.empty();
        }
        List<TableSql> tables = read(Statements.ONE, (session, graph) -> graph.tables, session -> List.of());
        return tables.stream()
                .filter(one -> one.folded.equals(table))
                .map(one -> one.entity)
                .filter(type -> type.columns().stream()
                        .anyMatch(column -> column.codec().unwrapped().hasLegacyForm()))
                .findFirst();
    }

    Statements statementsOfALoad() {
        return own.isFlat() ? Statements.ONE : Statements.SEVERAL;
    }

    /** The fastest loader that suits the rows of a query. */
    RowLoader queryLoader(Session session, TableGraph graph) {
        int maxDepth = context.models.maxDepth();
        if (TreeLoader.suits(session, graph, maxDepth)) {
            return new TreeLoader(session, graph, maxDepth);
        }
        return loader(session, graph);
    }

    GraphLoader loader(Session session, TableGraph graph) {
        return new GraphLoader(session, graph, context.models.maxDepth());
    }

    @SuppressWarnings("unchecked")
    List<T> typed(List<Object> models) {
        return (List<T>) models;
    }

    ErrorTranslator errors() {
        return context.transactions.errors();
    }
}
