package io.modelstore.store.internal.load;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.graph.Baselines;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.memory.KnownModels;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers the models of one load, to hand them to their tables' {@link KnownModels} all at once. */
final class LoadedModels {

    /** What a load has built of one table. */
    private static final class Part {
        final List<Object> models = new ArrayList<>();

        /** Beside the models, unless those are immutable. */
        final List<@Nullable Object[]> rows = new ArrayList<>();

        final List<Edge[]> edges = new ArrayList<>();
    }

    /** Takes the baseline of the mutable model at an index. */
    interface BaselineSource {
        Baseline take(int index, Baseline.@Nullable Outcome outcome);
    }

    private static final Part PASSED_OVER = new Part();

    private final Session session;
    private final TableGraph graph;

    /** By table; null before its first model. */
    private final @Nullable Part[] parts;

    LoadedModels(Session session, TableGraph graph) {
        this.session = session;
        this.graph = graph;
        this.parts = new Part[graph.tables.size()];
    }

    @SuppressWarnings("ReferenceEquality")
    void add(TableSql table, Object model, @Nullable Object[] row, Edge[] edges) {
        Part part = parts[table.rank];
        if (part == null) {
            part = keeps(session, table) ? new Part() : PASSED_OVER;
            parts[table.rank] = part;
        }
        if (part != PASSED_OVER) {
            part.models.add(model);
            if (!table.immutable) {
                part.rows.add(row);
                part.edges.add(edges);
            }
        }
    }

    /** Whether the models of this table that are about to be handed out are to be remembered. */
    static boolean keeps(Session session, TableSql table) {
        // One that says by itself whether it is new may say so even when it has just been loaded.
        return table.persistable || table.known.keepsNext(session);
    }

    void publish() {
        for (TableSql table : graph.tables) {
            Part part = parts[table.rank];
            if (part != null && !part.models.isEmpty()) {
                publish(session, table, part.models, (index, outcome) -> takeBaseline(table, part, index, outcome));
            }
        }
    }

    /** A record's two-way collections are remembered with it. */
    private static Baseline takeBaseline(TableSql table, Part part, int index, Baseline.@Nullable Outcome outcome) {
        Edge[] edges = part.edges.get(index);
        Baseline baseline = Baselines.of(table, part.rows.get(index), edges, outcome, node -> node.model);
        for (Object collection : Baselines.twoWayCollections(table, part.models.get(index), edges)) {
            table.known.add(new KnownModels.Entry(collection, baseline.asLoaded()));
        }
        return baseline;
    }

    /** The entries are made together, and so lie together when the garbage collector goes through them. */
    static void publish(Session session, TableSql table, List<Object> models, BaselineSource ofMutable) {
        Baseline.Outcome outcome = null;
        Baseline ofImmutable = Baseline.LOADED_IMMUTABLE;
        // What this transaction has written is gone if it rolls back, and a retry must then write it again.
        if (session.transaction().mayHaveWritten(table.folded)) {
            outcome = Baselines.outcomeOf(session.transaction());
            ofImmutable = new Baseline(Node.NOTHING, new Baseline.Elements[0], outcome).asLoaded();
        }
        KnownModels.Entry[] entries = new KnownModels.Entry[models.size()];
        for (int i = 0; i < entries.length; i++) {
            Baseline baseline =
                    table.immutable ? ofImmutable : ofMutable.take(i, outcome).asLoaded();
            entries[i] = new KnownModels.Entry(models.get(i), baseline);
        }
        table.known.add(entries);
    }
}
