package io.modelstore.store.internal.copy.postgres;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.internal.value.StorageType;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.store.internal.copy.RecordedShapes.Links;
import io.modelstore.store.internal.copy.StoreLayout;
import io.modelstore.store.internal.copy.TableLayout;
import io.modelstore.store.internal.copy.TableLayout.Column;
import io.modelstore.store.internal.copy.TableLayout.Content;
import io.modelstore.store.internal.copy.TableLayout.Reference;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Chooses the server's type for each column of a file: the one that its class would get, if a shape is recorded. */
final class ServerColumns {

    private final StoreLayout layout;

    /** The columns whose references are being followed, which may run in a circle. */
    private final Set<List<String>> followed = new HashSet<>();

    private ServerColumns(StoreLayout layout) {
        this.layout = layout;
    }

    static List<ServerColumn> of(StoreLayout layout, TableLayout table) {
        return table.columns().stream()
                .map(column -> new ServerColumns(layout).choose(table, column))
                .toList();
    }

    private ServerColumn choose(TableLayout table, Column column) {
        if (!followed.add(List.of(table.name(), column.name()))) {
            return ServerColumn.plain(column);
        }
        StoredField field = layout.shapes().field(table.name(), column.name()).orElse(null);
        if (field != null && field.role() != StoredField.Role.ONE) {
            return ServerColumn.of(NativeColumn.of(field).named(column.name()));
        }
        // The record comes second to the foreign key, which a retired reference no longer has.
        return byForeignKey(table, column)
                .or(() -> Optional.ofNullable(field).flatMap(reference -> likeKeyOf(reference.target(), column)))
                .or(() -> layout.shapes().links(table.name()).flatMap(links -> inLinks(links, column)))
                .orElseGet(() -> ServerColumn.plain(column));
    }

    private Optional<ServerColumn> byForeignKey(TableLayout table, Column column) {
        for (Reference reference : table.references()) {
            int part = reference.columns().indexOf(column.name());
            Optional<TableLayout> target = layout.table(reference.target());
            if (part >= 0 && target.isPresent()) {
                return like(target.get(), reference.targetColumns().get(part), column);
            }
        }
        return Optional.empty();
    }

    private Optional<ServerColumn> inLinks(Links links, Column column) {
        if (column.name().equals("position")) {
            return Optional.of(ServerColumn.of(column.name(), NativeType.INTEGER));
        }
        if (column.name().equals("key")) {
            String kind = links.field().shape().path("kind").asString("");
            StorageType storage = column.content() == Content.INTEGER ? StorageType.INTEGER : StorageType.TEXT;
            return Optional.of(ServerColumn.of(NativeColumn.of(column.name(), kind, storage, /* key= */ true)));
        }
        return column.name().startsWith("target") ? likeKeyOf(links.field().target(), column) : Optional.empty();
    }

    /** A column that refers to one part of a compound id has a name that ends in that part's. */
    private Optional<ServerColumn> likeKeyOf(String targetName, Column column) {
        return layout.table(targetName)
                .flatMap(target -> target.primaryKey().stream()
                        .filter(part -> target.primaryKey().size() == 1
                                || fold(column.name()).endsWith("_" + fold(part)))
                        .max(Comparator.comparing(String::length))
                        .flatMap(part -> like(target, part, column)));
    }

    private Optional<ServerColumn> like(TableLayout target, String targetColumn, Column column) {
        return target.column(targetColumn)
                .map(original -> choose(target, original).named(column.name()));
    }
}
