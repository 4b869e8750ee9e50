package io.modelstore.store.internal;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.load.PartialLoader;
import io.modelstore.store.internal.load.PartialModel;
import io.modelstore.store.internal.load.PartialPlan;
import io.modelstore.store.internal.load.RowLoader;
import io.modelstore.store.internal.sql.TableGraph;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a query makes of its rows: whole models, or {@link PartialModel}s with just the properties that are wanted. */
public final class ResultReader {

    /** The plan is null where models are loaded whole. */
    private record Planned(TableGraph graph, @Nullable PartialPlan plan, String selectList) {}

    private final DefaultModelTable<?> table;
    private final @Nullable List<String> paths;
    /** Made again when a table turns out to have ways of its own. */
    private volatile @Nullable Planned latest;

    private ResultReader(DefaultModelTable<?> table, @Nullable List<String> paths) {
        this.table = table;
        this.paths = paths;
    }

    public static ResultReader ofModels(DefaultModelTable<?> table) {
        return new ResultReader(table, null);
    }

    /** Reads the properties at these dotted paths. It gives whole models if their code may change one of the values. */
    public static ResultReader ofProperties(DefaultModelTable<?> table, Collection<String> paths) {
        return new ResultReader(table, List.copyOf(paths));
    }

    Statements statements() {
        Planned known = latest;
        PartialPlan plan = known == null ? null : known.plan;
        return plan == null || plan.loadsModels() ? table.statementsOfALoad() : Statements.ONE;
    }

    String selectList(TableGraph graph) {
        return planFor(graph).selectList;
    }

    RowLoader loader(Session session, TableGraph graph) {
        PartialPlan plan = planFor(graph).plan;
        if (plan == null) {
            return table.queryLoader(session, graph);
        }
        return new PartialLoader(session, graph, plan, () -> table.loader(session, graph));
    }

    private Planned planFor(TableGraph graph) {
        Planned known = latest;
        if (known == null || !known.graph.equals(graph)) {
            PartialPlan plan = paths == null ? null : PartialPlan.of(graph, table.type(), paths);
            known = new Planned(graph, plan, plan == null ? graph.root.columns : plan.selectList());
            latest = known;
        }
        return known;
    }
}
