package io.modelstore.database;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.ddl.Counts;
import io.modelstore.database.internal.ddl.Extractor;
import io.modelstore.database.internal.ddl.Tables;
import io.modelstore.database.internal.ddl.Transformer;
import io.modelstore.database.internal.sql.Sql;
import io.modelstore.database.internal.write.Lookups;
import io.modelstore.database.internal.write.RowWriter;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * A table, which need not exist yet. Rows are maps from column to value. A key is a value, or a list of values if it is
 * compound. Every call is all or nothing.
 */
public final class Table {

    final WriteOptions options;
    private final Database database;
    private final String name;

    Table(Database database, String name, WriteOptions options) {
        this.database = database;
        this.name = name;
        this.options = options;
    }

    /** Its name. */
    public String name() {
        return name;
    }

    /** The same table, with these options for every insert, upsert, update and lookup. */
    public Table with(WriteOptions writeOptions) {
        return new Table(database, name, writeOptions);
    }

    /** A query for its rows. */
    public RowQuery rows() {
        return new RowQuery(database, name);
    }

    /** The row with this key. */
    public Optional<Map<String, Object>> get(Object key) {
        return rows().where(hasKey(key)).first();
    }

    /** The number of rows. */
    public long count() {
        return rows().count();
    }

    /** Inserts a row, creating the table if need be. Returns its key, or null if the options had it ignored. */
    public @Nullable Object insert(Map<String, ?> row) {
        return write(writer -> Optional.ofNullable(writer.insert(row))).orElse(null);
    }

    /** Inserts rows, and returns how many were written. */
    public long insertAll(Iterable<? extends Map<String, ?>> rows) {
        return write(writer -> writer.insertAll(rows));
    }

    /** Inserts any number of rows in bounded memory, and returns how many were written. */
    public long insertAll(Stream<? extends Map<String, ?>> rows) {
        return write(writer -> writer.insertAll(once(rows)));
    }

    /** Updates the columns that a row mentions, or inserts it if its key is new. Returns its key. */
    public Object upsert(Map<String, ?> row) {
        return write(writer -> writer.upsert(row));
    }

    /** Upserts rows, and returns their number. */
    public long upsertAll(Iterable<? extends Map<String, ?>> rows) {
        return write(writer -> writer.upsertAll(rows));
    }

    /** Upserts any number of rows in bounded memory, and returns their number. */
    public long upsertAll(Stream<? extends Map<String, ?>> rows) {
        return write(writer -> writer.upsertAll(once(rows)));
    }

    @SuppressWarnings("StreamToIterable") // The writer goes through its rows once.
    private static <R> Iterable<R> once(Stream<R> rows) {
        return rows::iterator;
    }

    /**
     * Changes columns of one row.
     *
     * @throws EmptyResultDataAccessException if no row has this key
     */
    public void update(Object key, Map<String, ?> changes) {
        database.change(session -> {
            if (new RowWriter(session, name, options.spec()).update(hasKey(key), changes) == 0) {
                throw new EmptyResultDataAccessException(
                        "Table '" + name + "' has no row " + key + ". Use upsert to add it.", 1);
            }
        });
    }

    /** Deletes one row, and tells whether there was one. {@link RowQuery#delete()} deletes many. */
    public boolean delete(Object key) {
        return rows().where(hasKey(key)).delete() > 0;
    }

    /** The key of the row that has these values. The row, and the table, are created if missing. */
    public Object lookup(Map<String, ?> values) {
        return lookup(values, Map.of());
    }

    /** Like {@link #lookup(Map)}; a new row gets the extra values too. */
    public Object lookup(Map<String, ?> values, Map<String, ?> extra) {
        return database.connections.write(session -> new Lookups(session, name, options.spec()).find(values, extra));
    }

    /** The links between this table's rows and another's. */
    public ManyToMany manyToMany(Table other) {
        return new ManyToMany(database, this, other, null);
    }

    /** Replaces each value of a column, except null, with what a function makes of it. Returns the number of rows. */
    public long convert(String column, Function<Object, ?> function) {
        return convert(column, function, new ConvertOptions());
    }

    /** Converts a column as the options say. */
    public long convert(String column, Function<Object, ?> function, ConvertOptions how) {
        return database.connections.write(session -> new Converter(session, this, column, how).toOneColumn(function));
    }

    /** Turns each value into a map of columns to set, or null to leave the row. Missing columns are added. */
    public long convertToColumns(
            String column, Function<Object, ? extends @Nullable Map<String, ?>> function, ConvertOptions how) {
        return database.connections.write(session -> new Converter(session, this, column, how).toColumns(function));
    }

    /** Creates the table. */
    public Table create(TableDefinition definition) {
        return create(definition, IfExists.FAIL);
    }

    /** Creates the table. */
    public Table create(TableDefinition definition, IfExists ifExists) {
        database.change(session -> new Tables(session).create(name, definition.spec(), ApiTypes.toInternal(ifExists)));
        return this;
    }

    /** Adds a column. */
    public void addColumn(ColumnDefinition column) {
        transform(new Transform().add(column));
    }

    /** Adds a foreign key, which every row must already satisfy. One that the table has is left alone. */
    public void addForeignKey(ForeignKey key) {
        transform(new Transform().addForeignKey(key));
    }

    /** Changes the definition and keeps everything else, or refuses and changes nothing. */
    public void transform(Transform changes) {
        database.change(session -> new Transformer(session, name, changes.spec()).run());
    }

    /** The statements that {@link #transform} would run in one transaction, without its checks before and after. */
    public List<String> transformSql(Transform changes) {
        return database.connections.read(session -> new Transformer(session, name, changes.spec()).plan());
    }

    /** Moves columns into a lookup table, and leaves a foreign key. A row whose values are all null gets a null key. */
    public void extract(String... columns) {
        extract(new ExtractOptions(), columns);
    }

    /** Extracts columns under the names that the options give. */
    public void extract(ExtractOptions names, String... columns) {
        database.change(session -> new Extractor(session, name, List.of(columns), names.spec()).run());
    }

    /** Copies the definition and the rows, but no indexes or triggers, and returns the copy. */
    public Table duplicate(String newName) {
        database.change(session -> new Tables(session).duplicate(name, newName));
        return database.table(newName);
    }

    /** Renames it, with its search index and its count, and returns it under the new name. */
    public Table rename(String newName) {
        database.change(session -> new Tables(session).rename(name, newName));
        return new Table(database, newName, options);
    }

    /** Drops it, with its search index and its count. Refused while rows of other tables refer to it. */
    public void drop() {
        database.change(session -> new Tables(session).drop(name));
    }

    /** Creates an index, and returns its name. */
    public String createIndex(IndexDefinition index) {
        return createIndex(index, IfExists.FAIL);
    }

    /** Creates an index, and returns its name. */
    public String createIndex(IndexDefinition index, IfExists ifExists) {
        return database.connections.write(session ->
                new Tables(session).createIndex(name, ApiTypes.toInternal(index), ApiTypes.toInternal(ifExists)));
    }

    /** Its full-text index, which need not exist yet. */
    public SearchIndex searchIndex() {
        return new SearchIndex(database, name);
    }

    /** The rows that hold every word and every "quoted phrase" of the text, best first. Nothing else is syntax. */
    public RowQuery search(String text) {
        return rows().ranked(searchIndex().joinPlain(text));
    }

    /** The rows that match a query in SQLite's full-text syntax, best first. */
    public RowQuery searchRaw(String query) {
        return rows().ranked(searchIndex().joinRaw(query));
    }

    /** Has triggers keep its row count in {@code _counts}; see {@link Database#cachedCounts()}. */
    public void enableCounts() {
        database.change(session -> new Counts(session).enable(name));
    }

    /** Summarizes a column, with up to so many of its commonest and rarest values. */
    public ColumnAnalysis analyzeColumn(String column, int values) {
        return database.connections.read(session -> ColumnAnalysis.of(
                session, name, new Catalog(session).column(name, column).name(), values));
    }

    /** Whether it exists. */
    public boolean exists() {
        return database.connections.readOneStatement(session -> session.hasTable(name));
    }

    /** Its CREATE statement. */
    public String schema() {
        return inspect(catalog -> requireNonNull(catalog.sql("table", name)));
    }

    /** Its columns. */
    public List<ColumnInfo> columns() {
        return ApiTypes.map(inspect(catalog -> catalog.columns(name)), ApiTypes::toApi);
    }

    /** The columns of its primary key, or {@code rowid} if it declares none. */
    public List<String> primaryKey() {
        return inspect(catalog -> catalog.key(name));
    }

    /** Whether it declares no primary key. */
    public boolean usesRowId() {
        return inspect(catalog -> catalog.primaryKey(name).isEmpty());
    }

    /** Its foreign keys. */
    public List<ForeignKey> foreignKeys() {
        return inspect(catalog -> catalog.foreignKeys(name)).stream()
                .map(ApiTypes::toApi)
                .toList();
    }

    /** Its indexes, oldest first. */
    public List<IndexInfo> indexes() {
        return ApiTypes.map(inspect(catalog -> catalog.indexes(name)), ApiTypes::toApi);
    }

    /** Its triggers. */
    public List<TriggerInfo> triggers() {
        return inspect(catalog -> catalog.triggers(name)).stream()
                .map(ApiTypes::toApi)
                .toList();
    }

    /** Whether it is STRICT. */
    public boolean isStrict() {
        return inspect(catalog -> catalog.isStrict(name));
    }

    /** The module of a virtual table, such as {@code FTS5}. */
    public Optional<String> virtualModule() {
        return inspect(catalog -> catalog.virtualModule(name));
    }

    private Sql hasKey(Object key) {
        List<String> columns = primaryKey();
        List<?> values = key instanceof List<?> parts ? parts : Collections.singletonList(key);
        if (values.size() != columns.size()) {
            throw new InvalidDataAccessApiUsageException(
                    "The key of '" + name + "' is " + columns + ". Pass a list with a value for each.");
        }
        return Sql.matching(quote(name), columns, values);
    }

    private <R> R write(Function<RowWriter, R> work) {
        return database.connections.write(session -> work.apply(new RowWriter(session, name, options.spec())));
    }

    private <R> R inspect(Function<Catalog, R> question) {
        return database.connections.read(session -> {
            Catalog catalog = new Catalog(session);
            catalog.table(name);
            return question.apply(catalog);
        });
    }

    @Override
    public String toString() {
        return "Table " + name;
    }
}
