package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.ModelQuery;
import io.modelstore.ModelTable;
import io.modelstore.Searchable;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Sort;

class ExplainTest extends StoreFixture {

    record Item(
            long id,
            @Indexed String sku,
            @Indexed int stars,
            BigDecimal price,
            @Searchable String text) {}

    private ModelTable<Item> items() {
        store.saveAll(IntStream.range(0, 300)
                .mapToObj(id -> new Item(id, "s" + id, id % 5, BigDecimal.valueOf(id), "word"))
                .toList());
        return store.table(Item.class);
    }

    @Test
    void showsTheStatementsThatListRuns() {
        ModelTable<Item> items = items();
        List<ModelQuery<Item>> queries = List.of(
                items.query(),
                items.where("sku = ?", "s7"),
                items.where("price > ?", 5).orderBy(Sort.by("price")).offset(2),
                items.query().orderBy(Sort.by("stars").descending()).limit(5),
                items.search("word").limit(3));

        for (ModelQuery<Item> query : queries) {
            List<String> explained = query.explain()
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith(" "))
                    .toList();
            List<String> run = statementsOf(query::list).stream()
                    .filter(sql -> sql.contains("FROM \"Item\""))
                    .distinct()
                    .toList();

            assertThat(explained).isNotEmpty().isEqualTo(run);
        }
    }

    @Test
    @SqliteOnly
    void showsThePlanAndNoValue() {
        ModelTable<Item> items = items();

        assertThat(items.where("sku = ?", "secret").explain())
                .contains("WHERE sku = ?", "\n  SEARCH Item USING INDEX")
                .doesNotContain("secret");
        assertThat(items.where("id in (select stars from Item where text = ?)", "secret")
                        .explain())
                .contains("\n  SEARCH Item", "\n    SCAN Item")
                .doesNotContain("secret");
    }

    @Test
    @SqliteOnly
    void thePlanFollowsANewIndex() {
        ModelQuery<Item> query = items().where("text = ?", "word");
        assertThat(query.explain()).contains("SCAN Item");

        engine.execute("CREATE INDEX by_text ON Item (text)");

        assertThat(query.explain()).contains("USING INDEX by_text");
    }

    @Test
    void worksBeforeTheTableExistsAndCreatesNone() {
        String before = engine.dump();
        ModelTable<Item> items = store.table(Item.class);

        assertThat(items.where("sku = ?", "a").explain())
                .containsPattern("WHERE \"?sku\"? = \\?")
                .contains("does not exist");
        assertThat(engine.dump()).isEqualTo(before);
        assertFails(InvalidDataAccessApiUsageException.class, items.where("skew = 1")::explain, "Did you mean 'sku'?");
    }
}
