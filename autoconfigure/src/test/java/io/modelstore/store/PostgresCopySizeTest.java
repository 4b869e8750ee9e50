package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.PostgresServer;
import io.modelstore.testing.Prerequisites;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** A copy streams, so its heap need not hold the rows, be they many or large. */
@Tag("slow")
class PostgresCopySizeTest {

    record Sale(Long id, String note, BigDecimal total, Instant at, List<String> tags) {}

    record Scan(Long id, byte[] image) {}

    @Test
    void aStoreLargerThanTheHeapGoesThereAndBack(@TempDir Path folder) {
        long sales = Prerequisites.size(100_000, 5_000_000);
        String heap = Prerequisites.size(48, 256) + "m";
        Path source = folder.resolve("source.db");
        Path back = folder.resolve("back.db");
        try (Database database = Database.open(source)) {
            new SqliteModelStore(database).saveAll(List.of(new Sale(0L, "", null, null, null), new Scan(0L, null)));
            String numbers = "with recursive n (i) as (select 1 union all select i + 1 from n where i < ?) ";
            database.execute(
                    numbers + "insert into Sale select i, printf('%0*d', ?, i), i || '.50',"
                            + " strftime('%Y-%m-%dT%H:%M:%S.000000001Z', i, 'unixepoch'), '[\"a\"]' from n",
                    sales,
                    Prerequisites.size(500, 40));
            database.execute(numbers + "insert into Scan select i, randomblob(500000) from n", 100);
        }

        try (PostgresServer.Schema schema = PostgresServer.newSchema()) {
            ChildJvm.run(heap, ThereAndBack.class, schema.url(), source, back);
        }

        try (Database copy = Database.open(back)) {
            assertThat(copy.table("Sale").count()).isEqualTo(sales + 1);
            assertThat(copy.table("Scan").count()).isEqualTo(101);
        }
    }

    static final class ThereAndBack {
        public static void main(String[] arguments) {
            ModelStore store = new PostgresModelStore(new DriverManagerDataSource(arguments[0]));
            store.loadFrom(Path.of(arguments[1]));
            store.saveTo(Path.of(arguments[2]));
        }
    }
}
