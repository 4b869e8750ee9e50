package io.modelstore.schema.internal.postgres;

import io.modelstore.internal.value.StorageType;
import io.modelstore.schema.internal.LinkColumns;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.postgres.TableDefinition.Numbering;
import io.modelstore.schema.internal.postgres.TableDefinition.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Defines tables by their records alone, just as their classes would. */
public final class RecordedTables {
    private static final Set<NativeType> INTEGERS = Set.of(NativeType.SMALLINT, NativeType.INTEGER, NativeType.BIGINT);

    private final Function<String, List<NativeColumn>> idOf;

    /** The function gives the id's columns of each table that is referred to, in the order of its parts. */
    public RecordedTables(Function<String, List<NativeColumn>> idOf) {
        this.idOf = idOf;
    }

    /** The columns of a recorded table's id. */
    public static List<NativeColumn> idIn(List<StoredField> fields) {
        return fields.stream()
                .filter(field -> field.role() == Role.ID && !field.retired())
                .map(NativeColumn::of)
                .toList();
    }

    /** A model's table, and then its link tables. No record tells the columns' defaults. */
    public List<TableDefinition> define(String table, List<StoredField> fields) {
        List<NativeColumn> id = idIn(fields);
        List<NativeColumn> columns = new ArrayList<>();
        List<Reference> references = new ArrayList<>();
        List<TableDefinition> tables = new ArrayList<>();
        for (StoredField field : fields) {
            if (field.role() == Role.ONE) {
                List<NativeColumn> target = idOf.apply(field.target());
                List<String> own = LinkColumns.inOrder(field.columns(), field.name(), namesOf(target));
                columns.addAll(named(target, own));
                referenceOf(field, own, target).ifPresent(references::add);
            } else {
                columns.add(NativeColumn.of(field));
            }
            if (field.hasLinks()) {
                tables.add(linksOf(table, id, field));
            }
        }

        boolean isInteger = id.size() == 1 && INTEGERS.contains(id.get(0).type());
        Numbering numbering = isInteger ? Numbering.ID : Numbering.ROW_ID;
        tables.add(0, new TableDefinition(table, columns, namesOf(id), Map.of(), Set.of(), numbering, references));
        return tables;
    }

    private TableDefinition linksOf(String table, List<NativeColumn> id, StoredField field) {
        List<NativeColumn> targetId = idOf.apply(field.target());
        List<NativeColumn> holder = referringTo(id, "holder");
        List<NativeColumn> target = referringTo(targetId, "target");
        List<Reference> references = new ArrayList<>();
        references.add(new Reference(namesOf(holder), table, namesOf(id), Reference.Rule.CASCADE));
        referenceOf(field, namesOf(target), targetId).ifPresent(references::add);

        NativeType mapKey = NativeType.of(field.shape().path("kind").asString(""), StorageType.TEXT);
        return TableDefinition.ofLinks(field.links(table), holder, mapKey.inKey(), target, references);
    }

    /** A retired reference no longer keeps its target from being deleted. */
    private static Optional<Reference> referenceOf(StoredField field, List<String> columns, List<NativeColumn> target) {
        if (field.retired()) {
            return Optional.empty();
        }
        Reference.Rule rule = Reference.Rule.refusing(!field.loaded());
        return Optional.of(new Reference(columns, field.target(), namesOf(target), rule));
    }

    private static List<NativeColumn> referringTo(List<NativeColumn> id, String prefix) {
        return id.stream()
                .map(part -> part.named(id.size() == 1 ? prefix : prefix + "_" + part.name()))
                .toList();
    }

    private static List<NativeColumn> named(List<NativeColumn> columns, List<String> names) {
        return IntStream.range(0, names.size())
                .mapToObj(i -> columns.get(i).named(names.get(i)))
                .toList();
    }

    private static List<String> namesOf(List<NativeColumn> columns) {
        return columns.stream().map(NativeColumn::name).toList();
    }
}
