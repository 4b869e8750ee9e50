package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.MappedBy;
import io.modelstore.Ref;
import io.modelstore.store.SqliteModelStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A row's page shows the rows around it in place. */
class GraphTest extends ConsoleFixture {

    record Product(String id, String name, int cents) {}

    record Line(Long id, Product product, int quantity) {}

    record Invoice(long id, List<Line> lines, Map<String, Product> gifts, Ref<Product> advertised) {}

    record Seat(String row, int number) {}

    record Ticket(Seat id, String guest) {}

    record Show(Seat id, Ticket best, List<Ticket> tickets) {}

    static class Dept {
        public Long id;
        public String name;

        @MappedBy("dept")
        public List<Emp> staff = new ArrayList<>();
    }

    static class Emp {
        public Long id;
        public String name;
        public Dept dept;
        public Emp partner;
        public List<Course> courses = new ArrayList<>();
    }

    static class Course {
        public Long id;
        public String title;

        @MappedBy("courses")
        public List<Emp> students = new ArrayList<>();
    }

    private static final Product TEA = new Product("t", "Tea", 350);
    private static final Product CAKE = new Product("c", SCRIPT, 475);

    private String row(String table, Object id) {
        return textOf("row?name=" + table + "&column=id&is=EQUAL&value=" + id);
    }

    private void save(Object model) {
        new SqliteModelStore(database).save(model);
    }

    private static Emp emp(String name) {
        Emp emp = new Emp();
        emp.name = name;
        return emp;
    }

    @Test
    void listsMapsAndReferencesStandInPlace() {
        Product unloaded = new Product("u", "Unloaded", 999);
        save(unloaded);
        List<Line> lines = Arrays.asList(new Line(9L, TEA, 2), null, new Line(4L, CAKE, 7));
        save(new Invoice(1, lines, Map.of("birthday", TEA), Ref.to(Product.class, "u")));

        assertThat(row("Invoice", 1))
                .containsSubsequence("lines 3 rows of Line", "1 open 9 Tea", "2 null", "3 open 4", "475")
                .contains("birthday open t Tea 350", "advertised Unloaded u", "&lt;script&gt;")
                .doesNotContain("Invoice_lines", "999");
        assertThat(row("Line", 4)).contains("Invoice 1 row by lines").doesNotContain("Invoice_lines");
    }

    @Test
    void anEmptyCollectionIsNotANullOne() {
        save(new Invoice(1, List.of(), null, null));

        assertThat(row("Invoice", 1)).contains("lines empty gifts null");
    }

    @Test
    void compoundIdsAreFollowed() {
        Ticket ann = new Ticket(new Seat("B", 2), "Ann");
        save(new Show(new Seat("A", 1), new Ticket(new Seat("C", 3), "Cy"), List.of(ann)));

        assertThat(textOf("row?name=Show")).contains("guest Cy", "tickets 1 row of Ticket", "Ann");
    }

    @Test
    void twoWayRelationsShowFromBothEndsAndCyclesEnd() {
        Dept sales = new Dept();
        sales.name = "Sales";
        Emp ann = emp("Ann");
        ann.partner = emp("Bo");
        ann.partner.partner = ann;
        Course knots = new Course();
        knots.title = "Knots";
        ann.courses.add(knots);
        sales.staff.add(ann);
        save(sales);

        assertThat(row("Dept", sales.id))
                .containsSubsequence("staff 1 row of Emp", "Ann", "name Bo", "partner Ann", "Knots")
                .containsOnlyOnce("name Bo")
                .doesNotContain("refer to it");
        assertThat(row("Course", knots.id)).containsSubsequence("students 1 row of Emp", "Ann", "name Sales");
    }

    @Test
    void longListsAndChainsEndInLinks() {
        List<Line> lines = IntStream.range(0, 60)
                .mapToObj(i -> new Line(null, TEA, 1000 + i))
                .toList();
        save(new Invoice(1, lines, null, null));
        Emp first = emp("E0");
        Emp last = first;
        for (int i = 1; i < 10; i++) {
            last.partner = emp("E" + i);
            last = last.partner;
        }
        save(first);

        assertThat(row("Invoice", 1))
                .contains("60 rows of Line", "1049", "These are the first 50. Show all")
                .doesNotContain("1050");
        assertThat(row("Emp", first.id)).contains("name E5", "partner E6").doesNotContain("E7");
    }

    @Test
    void aPlainRowShowsTheRowsThatReferToIt() {
        assertThat(row("artist", 2))
                .contains("album 20 rows by artist", "open 101 Album 101", "Album 120")
                .doesNotContain("Show all");
        assertThat(row("artist", 1))
                .contains("album 100 rows by artist", "Album 20", "Show all")
                .doesNotContain("Album 21");
    }
}
