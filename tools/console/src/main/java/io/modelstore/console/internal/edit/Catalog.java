package io.modelstore.console.internal.edit;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.connection.internal.Session;
import io.modelstore.console.internal.read.ModelTables;
import io.modelstore.console.internal.read.ModelTables.Links;
import io.modelstore.console.internal.read.ModelTables.Model;
import io.modelstore.database.Database;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.schema.internal.RecordedRelation;
import io.modelstore.schema.internal.StoredField;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The tables of a database and what its file records of them, within one transaction. */
final class Catalog {

    /** So many rows are read where the stored ones have to show what the record does not tell. */
    static final int SAMPLE = 1000;

    final Session session;
    final ModelTables models;

    private final Database database;
    private final Map<String, TableRows> tables = new HashMap<>();

    Catalog(Database database, Session session) {
        this.database = database;
        this.session = session;
        this.models = ModelTables.of(session);
    }

    TableRows rows(String table) {
        return tables.computeIfAbsent(fold(table), unseen -> new TableRows(database, session, table));
    }

    Rules rules(String table) {
        Optional<Model> model = models.model(table);
        if (model.isPresent()) {
            return new ModelRules(this, model.get());
        }
        Optional<Links> links = models.links(table);
        if (links.isPresent()) {
            return new LinkRules(this, links.get());
        }
        return new Rules(rows(table));
    }

    /** The relations that refer to a table. */
    List<RecordedRelation> relationsTo(String table) {
        return RecordedRelation.to(session, fold(table));
    }

    /** The relations that a model's properties are. */
    List<RecordedRelation> relationsOf(String table) {
        return models.model(table).stream()
                .flatMap(model -> model.fields().stream())
                .filter(StoredField::refers)
                .map(field -> fold(field.target()))
                .distinct()
                .flatMap(target -> relationsTo(target).stream())
                .filter(relation -> relation.holder().equalsIgnoreCase(table))
                .toList();
    }

    /** The model with this id, if there is one. */
    Optional<StoredRow> modelRow(String table, List<@Nullable Object> id) {
        return rows(table).where(idOf(table), id, 1).stream().findFirst();
    }

    List<String> idOf(String table) {
        return models.model(table).map(Model::id).orElseGet(() -> rows(table).key);
    }

    /** The ids that one holder refers to through a relation. */
    List<List<@Nullable Object>> targets(RecordedRelation relation, List<@Nullable Object> holder) {
        Pairs pairs = relation.pairs();
        return rows(pairs.table()).where(pairs.holderColumns(), holder, Integer.MAX_VALUE).stream()
                .map(pair -> pair.get(pairs.targetColumns()))
                .filter(target -> !target.contains(null))
                .toList();
    }
}
