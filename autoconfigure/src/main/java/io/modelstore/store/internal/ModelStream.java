package io.modelstore.store.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.load.RowLoader;
import io.modelstore.store.internal.query.Ordering;
import io.modelstore.store.internal.query.SelectSpec;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.KeyLists;
import io.modelstore.store.internal.sql.PairQueries;
import io.modelstore.store.internal.sql.TableGraph;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Reads a selection a batch at a time, by row id or key, so that nothing is held between batches. */
final class ModelStream<T> extends Spliterators.AbstractSpliterator<T> {

    private static final int BATCH = 512;

    private final DefaultModelTable<T> table;
    private final ResultReader reader;
    /** For each batch anew, since how a search is run depends on the connection. */
    private final Function<Session, SelectSpec> selection;

    /** The row ids or keys to visit, in order; or null to visit every row up to the last one. */
    private final @Nullable IntFunction<Object> rowIds;

    private final long last;
    private long next;

    /** The row id that the current batch has come to. */
    private long reached;

    private boolean ended;
    private Iterator<T> batch = Collections.emptyIterator();

    private ModelStream(
            DefaultModelTable<T> table,
            ResultReader reader,
            Function<Session, SelectSpec> selection,
            @Nullable IntFunction<Object> rowIds,
            long first,
            long last) {
        super(Long.MAX_VALUE, ORDERED | NONNULL);
        this.table = table;
        this.reader = reader;
        this.selection = selection;
        this.rowIds = rowIds;
        this.next = first;
        this.last = last;
    }

    /** Fixes where the stream ends, so that it does end even if its consumer keeps saving. */
    static <T> Stream<T> open(
            Session session,
            DefaultModelTable<T> table,
            ResultReader reader,
            SelectSpec rows,
            Function<Session, SelectSpec> selection) {
        if (!rows.table().hasRowIds) {
            List<Object> keys = keysOf(session, rows);
            return StreamSupport.stream(
                    new ModelStream<>(table, reader, selection, keys::get, 0, keys.size() - 1L), false);
        }
        if (!rows.isFiltered() && rows.order().isEmpty() && !rows.isWindowed()) {
            long last =
                    session.number(rows.aggregate("max(" + rows.rowId() + ")").sql());
            return StreamSupport.stream(new ModelStream<>(table, reader, selection, null, Long.MIN_VALUE, last), false);
        }
        LongStream.Builder found = LongStream.builder();
        BoundSql select = rows.select(rows.rowId());
        session.forEachRow(select.sql(), select.arguments().toArray(), row -> found.add(row.getLong(1)));
        long[] rowIds = found.build().toArray();
        return StreamSupport.stream(
                new ModelStream<>(table, reader, selection, i -> rowIds[i], 0, rowIds.length - 1L), false);
    }

    /** A row that is saved later may lie anywhere among such keys, so all are noted at the start. */
    private static List<Object> keysOf(Session session, SelectSpec rows) {
        int width = rows.table().rowKey.size();
        BoundSql select = inFixedOrder(rows).select(rows.rowId());
        return session.list(
                select.sql(),
                row -> requireNonNull(PairQueries.key(session, row, 1, width)),
                select.arguments().toArray());
    }

    private static SelectSpec inFixedOrder(SelectSpec rows) {
        return rows.order().isEmpty() && rows.search() == null ? rows.orderedBy(Ordering.byRowId(rows.table())) : rows;
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        while (!batch.hasNext() && !ended) {
            batch = table.read(Statements.SEVERAL, this::nextBatch, session -> end())
                    .iterator();
        }
        if (!batch.hasNext()) {
            return false;
        }
        action.accept(batch.next());
        return true;
    }

    private List<T> end() {
        ended = true;
        return List.of();
    }

    private List<T> nextBatch(Session session, TableGraph graph) {
        if (next > last) {
            return end();
        }
        SelectSpec rows = selection.apply(session).window(-1, 0).forKnownRows();
        BoundSql select = nextRows(rows).select(rows.rowId() + ", " + reader.selectList(graph));
        RowLoader loader = reader.loader(session, graph);
        reached = last;
        loader.addRoots(session, select, 1 + rows.table().rowKey.size(), row -> {
            if (rowIds == null) {
                reached = row.getLong(1);
            }
        });
        List<T> models = table.typed(loader.finish());
        if (rowIds == null) {
            ended = reached == last;
            next = reached + 1;
        } else {
            next += BATCH;
        }
        return models;
    }

    private SelectSpec nextRows(SelectSpec rows) {
        if (rowIds == null) {
            return rows.and(BoundSql.of(rows.rowId() + " BETWEEN ? AND ?", next, last))
                    .window(BATCH, 0);
        }
        List<Object> wanted = IntStream.range((int) next, (int) Math.min(next + BATCH, last + 1))
                .mapToObj(rowIds)
                .toList();
        KeyLists lists = table.dialect().keyLists().of(rows.table().entity.id());
        SelectSpec ordered = rows.table().hasRowIds ? rows : inFixedOrder(rows);
        return ordered.and(BoundSql.of(lists.areIn(rows.table().rowKey), lists.argument(wanted)));
    }
}
