package io.modelstore.schema.internal.postgres;

import static java.util.stream.Collectors.toSet;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.OwnIndexes;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TablePlan;
import io.modelstore.schema.internal.TableRecords;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What one version of a class makes of its table.
 *
 * @param fields the table's record
 * @param indexes the server's names of our own indexes
 * @param searchColumns the server's names of the searchable columns, folded
 */
record TableVersion(List<StoredField> fields, Set<String> indexes, Set<String> searchColumns) {

    /** The table as it is. Empty if it has no record. */
    static Optional<TableVersion> ofTable(Session session, String table) {
        List<StoredField> record = TableRecords.load(session, table);
        if (record == null) {
            return Optional.empty();
        }
        return CatalogTable.find(session, table).map(found -> {
            Set<String> indexes = found.indexes(session).stream()
                    .map(CatalogTable.Index::name)
                    .filter(name -> name.startsWith("_modelstore_"))
                    .collect(toSet());
            return new TableVersion(record, indexes, onServer(TextSearchIndex.columnsOf(session, found)));
        });
    }

    /** The table as the plan's class would make it. */
    static TableVersion ofClass(TablePlan plan) {
        Set<String> indexes = new HashSet<>();
        OwnIndexes.forEach(plan, (table, index) -> {
            if (table.equals(plan.entity.table())) {
                indexes.add(PostgresNames.physical(OwnIndexes.nameOf(table, index)));
            }
        });
        List<StoredField> fields = plan.fields.stream().map(ModelField::stored).toList();
        return new TableVersion(fields, indexes, onServer(plan.entity.searchColumns()));
    }

    private static Set<String> onServer(List<String> columns) {
        return columns.stream().map(PostgresNames::physical).map(SqlText::fold).collect(toSet());
    }

    /** Whether one class could have made both, whatever still earlier classes have left in them. */
    boolean hasSameClassAs(TableVersion other) {
        return indexes.equals(other.indexes)
                && searchColumns.equals(other.searchColumns)
                && StoredField.idNames(fields).equals(StoredField.idNames(other.fields))
                && fieldsOfClass().equals(other.fieldsOfClass());
    }

    private Set<StoredField> fieldsOfClass() {
        return fields.stream()
                .filter(field -> !field.retired())
                .map(field -> {
                    JsonNode shape = field.shape().deepCopy();
                    forgetRemovedMembers(shape);
                    return field.withFormerNames(List.of()).withShape(shape);
                })
                .collect(toSet());
    }

    private static void forgetRemovedMembers(JsonNode shape) {
        if (shape instanceof ObjectNode object) {
            object.remove("removed");
            object.path("parts").forEach(TableVersion::forgetRemovedMembers);
        }
    }
}
