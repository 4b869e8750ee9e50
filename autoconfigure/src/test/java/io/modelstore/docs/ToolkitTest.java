package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.ColumnType;
import io.modelstore.database.Table;
import io.modelstore.database.Transform;
import io.modelstore.database.WriteOptions;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The examples of docs/tables.md. */
@SqliteOnly
class ToolkitTest extends StoreFixture {

    @Test
    void tour() {
        Table trees =
                database.table("trees").with(new WriteOptions().primaryKey("id").alter());
        trees.insertAll(List.of(
                Map.of("id", 1, "species", "Oak", "note", "by the old mill"),
                Map.of("id", 2, "species", "Oak", "height", "21")));
        trees.upsert(Map.of("id", 1, "height", "14")); // the other columns stay

        trees.transform(new Transform().type("height", ColumnType.INTEGER).rename("note", "place"));
        trees.extract("species");
        trees.searchIndex().enable("place");

        List<Map<String, Object>> found =
                trees.search("mill").where("height > ?", 10).list();

        assertThat(found)
                .containsExactly(Map.of("id", 1L, "species_id", 1L, "place", "by the old mill", "height", 14L));
    }
}
