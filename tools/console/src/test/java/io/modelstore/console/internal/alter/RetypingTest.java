package io.modelstore.console.internal.alter;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.ColumnType;
import io.modelstore.database.Database;
import io.modelstore.database.Transform;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RetypingTest {

    private static final String VALUES = """
            (null), (''), (' '), ('7'), ('007'), ('+7'), (' 7 '), ('7.0'), ('1.10'), ('.5'), ('1e3'), ('1e18'), ('1e999'),
            ('-0'), ('0x10'), ('12abc'), ('1,5'), ('abc'), ('0.12345678901234567890'), ('Inf'), (x'37'), (x''),
            (7), (-7), (7.0), (7.5), (0.1 + 0.2), (1e17), (1e300), (9e999)""";

    @ParameterizedTest
    @EnumSource(ColumnType.class)
    void thePreviewedValuesAreThoseThatSqliteStores(ColumnType type) {
        for (String before : List.of("", "text", "integer", "real", "decimal", "text collate rtrim")) {
            try (Database database = Database.inMemory()) {
                database.executeScript("create table a (v " + before + "); insert into a values " + VALUES);
                database.execute("delete from a where typeof(v) = 'integer' and v > 1e15");
                String expected = new Retyping("v", type).converted();
                var previewed = database.query("select quote(" + expected + ") as v from a as t order by rowid");

                database.table("a").transform(new Transform().type("v", type));

                assertThat(database.query("select quote(v) as v from a order by rowid"))
                        .as("from '%s'", before)
                        .containsExactlyElementsOf(previewed);
            }
        }
    }
}
