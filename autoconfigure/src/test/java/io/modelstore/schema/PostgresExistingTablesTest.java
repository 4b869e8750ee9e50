package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.Model;
import io.modelstore.ModelTable;
import io.modelstore.SchemaMismatchException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.springframework.data.domain.Sort;

@EnabledIfSystemProperty(named = "modelstore.test.engine", matches = "postgres")
class PostgresExistingTablesTest extends SchemaFixture {
    private static final Instant PLACED = Instant.parse("2024-03-01T12:00:00.123Z");

    enum State {
        OPEN,
        DONE
    }

    @Model(table = "customers")
    record Customer(UUID id, String code) {}

    @Model(table = "orders")
    record Order(
            Long id,
            @JsonProperty("customer_id") Customer customer,
            BigDecimal total,
            Instant placed,
            State state,
            List<String> tags) {}

    @Model(table = "orders")
    record Other(long id, double total, OffsetDateTime placed, String state, String tags) {}

    @Model(table = "orders")
    record Unsuited(long id, LocalDate total) {}

    record Customers(UUID id, @JsonProperty("Code") String code) {}

    @Model(table = "customers")
    record Grown(UUID id, String code, Instant seen) {}

    private final Customer ada = new Customer(new UUID(1, 2), "ada");

    @BeforeEach
    void createTables() {
        engine.execute("create type state as enum ('OPEN', 'DONE')");
        engine.execute("create table customers (id uuid primary key, code varchar(3))");
        engine.execute("create table orders (id serial primary key, customer_id uuid references customers,"
                + " total numeric(10,2), placed timestamptz(3), state state, tags jsonb, note text default 'kept')");
        engine.execute("insert into customers values (?, 'ada')", ada.id().toString());
        engine.execute(
                "insert into orders (customer_id, total, placed, state, tags) values (?, 9.5, ?, 'OPEN', '[\"a\"]')",
                ada.id().toString(),
                PLACED.toString());
    }

    private Order order(Long id, String total, Instant placed) {
        return new Order(id, ada, new BigDecimal(total), placed, State.DONE, List.of("b"));
    }

    @Test
    void modelsAreReadWrittenAndFoundInTheColumnsOwnTypes() {
        Order first = new Order(1L, ada, new BigDecimal("9.50"), PLACED, State.OPEN, List.of("a"));
        assertThat(store.findAll(Order.class)).containsExactly(first);

        List<Order> saved =
                store.saveAll(List.of(order(1L, "10.00", PLACED), order(null, "2.25", PLACED.plusSeconds(1))));
        reopen();

        ModelTable<Order> orders = store.table(Order.class);
        assertThat(orders.findAll()).isEqualTo(saved);
        assertThat(orders.where("placed > ?", PLACED).list()).containsExactly(saved.get(1));
        assertThat(orders.where("total < ?", new BigDecimal("2.251")).list()).containsExactly(saved.get(1));
        assertThat(orders.where("state = ?", State.DONE)
                        .orderBy(Sort.by("total"))
                        .list())
                .containsExactly(saved.get(1), saved.get(0));
        assertThat(column("select note from orders")).containsExactly("kept", "kept");
        assertThat(value("insert into orders default values returning id")).isIn(3L, 4L);
    }

    @Test
    void otherJavaTypesSuitTheSameColumns() {
        Other first = new Other(1, 9.5, PLACED.atOffset(ZoneOffset.UTC), "OPEN", "[\"a\"]");
        Other second = new Other(2, 0.1, first.placed(), "DONE", "{}");
        store.save(second);

        assertThat(store.findAll(Other.class)).containsExactly(first, second);
        assertRefused(new Other(3, 0.1, PLACED.atOffset(ZoneOffset.ofHours(2)), null, null), "placed", "zone");
    }

    @Test
    void whatAColumnWouldAlterIsRefused() {
        assertRefused(order(1L, "1.005", PLACED), "total", "numeric(10,2)");
        assertRefused(order(1L, "1", PLACED.plusNanos(1000)), "placed", "3 digits");
        assertRefused(new Customer(ada.id(), "ada "), "code", "character varying(3)");
    }

    @Test
    void aTypeThatSuitsNoValueOfTheColumnIsRefused() {
        assertFails(SchemaMismatchException.class, () -> store.findAll(Unsuited.class), "orders.total", "LocalDate");
    }

    @Test
    void aNameInAnotherCaseIsRefusedWithTheRemedy() {
        assertFails(
                SchemaMismatchException.class,
                () -> store.findAll(Customers.class),
                "@Model(table = \"customers\")",
                "@JsonProperty(\"code\")");
    }

    @Test
    void aColumnThatWeAddIsExact() {
        Grown grown = new Grown(ada.id(), "ada", PLACED.plusNanos(1));
        store.save(grown);
        reopen();

        assertThat(store.findAll(Grown.class)).containsExactly(grown);
    }
}
