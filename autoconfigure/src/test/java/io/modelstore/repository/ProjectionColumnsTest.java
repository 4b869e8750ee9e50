package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.Indexed;
import io.modelstore.Ref;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ExampleMatcher;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.QueryByExampleExecutor;

/** A projection reads only its columns. */
class ProjectionColumnsTest extends StoreFixture {

    record Country(String id, String name) {}

    record Maker(Long id, String name, Country country) {}

    record Song(Long id, String title) {}

    record Sleeve(String colour, int pages) {}

    record Notes(String author) {}

    record Album(
            Long id,
            @Indexed String name,
            int year,
            BigDecimal price,
            Maker maker,
            Ref<Maker> printer,
            @JsonUnwrapped Sleeve sleeve,
            Notes notes,
            List<Song> songs) {
        Album {
            songs = songs == null ? null : List.copyOf(songs);
        }
    }

    record Name(String name) {}

    record Year(long year) {}

    record Details(
            Long id,
            BigDecimal price,
            String makerCountryName,
            Ref<Maker> printer,
            String sleeveColour,
            String notesAuthor) {}

    record Nested(String name, Name maker) {}

    record WithMaker(String name, Maker maker) {}

    record WithSongs(List<Song> songs) {}

    interface Named {
        String getName();
    }

    interface View extends Named {
        int getYear();

        @Nullable
        Named getMaker();

        Optional<BigDecimal> getPrice();

        default String getLabel() {
            return getName() + " " + getYear();
        }
    }

    interface Open {
        @Value("#{target.songs.size()}")
        int getYear();
    }

    interface Albums extends ModelRepository<Album, Long>, QueryByExampleExecutor<Album> {
        <P> List<P> findAllBy(Class<P> type);

        Optional<Name> findNameById(long id);

        Named findNamedById(long id);

        List<Year> findDistinctByOrderByYear();

        Page<Name> findPageBy(Pageable pageable);

        Slice<Named> findSliceBy(Pageable pageable);

        Stream<Name> streamByYear(int year);

        Window<Name> findFirst1By(Sort sort, ScrollPosition position);
    }

    private final Maker maker = new Maker(0L, "Apple", new Country("uk", "Britain"));
    private final Ref<Maker> printer = Ref.to(Maker.class, 0L);
    private Albums albums;

    @BeforeEach
    void fill() {
        albums = new ModelRepositoryFactory(store).getRepository(Albums.class);
        List<Song> songs = List.of(new Song(1L, "One"), new Song(2L, "Two"));
        BigDecimal price = new BigDecimal("9.90");
        albums.saveAll(List.of(
                new Album(1L, "Help", 1965, price, maker, printer, new Sleeve("white", 2), new Notes("Tony"), songs),
                new Album(2L, "Abbey Road", 1969, null, new Maker(5L, "EMI", null), null, null, null, songs),
                new Album(3L, "Bootleg", 1965, null, null, null, null, null, List.of())));
    }

    private <R> R withoutSongs(Supplier<R> finder) {
        List<R> result = new ArrayList<>();
        assertThat(statementsOf(() -> result.add(finder.get())))
                .anyMatch(sql -> sql.contains("Album"))
                .noneMatch(sql -> sql.contains("Song"));
        return result.get(0);
    }

    private static List<Name> names(String... names) {
        return Stream.of(names).map(Name::new).toList();
    }

    @Test
    void recordsComeInTheOrderOfTheirModels() {
        assertThat(withoutSongs(() -> albums.findAllBy(Name.class))).isEqualTo(names("Help", "Abbey Road", "Bootleg"));
        assertThat(withoutSongs(() -> albums.findNameById(2))).contains(new Name("Abbey Road"));
        assertThat(albums.findNameById(9)).isEmpty();
    }

    @Test
    void pathsLeadThroughReferencesAndObjects() {
        assertThat(withoutSongs(() -> albums.findAllBy(Details.class)))
                .containsExactly(
                        new Details(1L, new BigDecimal("9.90"), "Britain", printer, "white", "Tony"),
                        new Details(2L, null, null, null, null, null),
                        new Details(3L, null, null, null, null, null));
        assertThat(withoutSongs(() -> albums.findAllBy(Nested.class)))
                .extracting(Nested::maker)
                .containsExactly(new Name("Apple"), new Name("EMI"), null);
    }

    @Test
    void aReferenceThatIsWantedWholeIsLoadedAlone() {
        assertThat(withoutSongs(() -> albums.findAllBy(WithMaker.class)))
                .extracting(WithMaker::maker)
                .containsExactly(maker, new Maker(5L, "EMI", null), null);
    }

    @Test
    void closedInterfacesReadTheirColumns() {
        List<View> views = withoutSongs(() -> albums.findAllBy(View.class));

        assertThat(views)
                .extracting(View::getLabel, View::getPrice)
                .startsWith(
                        tuple("Help 1965", Optional.of(new BigDecimal("9.90"))),
                        tuple("Abbey Road 1969", Optional.empty()));
        assertThat(views.get(0).getMaker().getName()).isEqualTo("Apple");
        assertThat(views.get(2).getMaker()).isNull();
        assertThat(withoutSongs(() -> albums.findNamedById(3)).getName()).isEqualTo("Bootleg");
    }

    @Test
    void collectionsAndOpenInterfacesLoadTheModel() {
        assertThat(albums.findAllBy(Open.class)).extracting(Open::getYear).containsExactly(2, 2, 0);
        assertThat(albums.findAllBy(WithSongs.class).get(0).songs()).hasSize(2);
    }

    @Test
    void everyFormOfResultReadsOnlyColumns() {
        Pageable second = PageRequest.of(1, 1, Sort.by("name"));

        Page<Name> page = withoutSongs(() -> albums.findPageBy(second));
        assertThat(page).containsExactly(new Name("Bootleg"));
        assertThat(page.getTotalElements()).isEqualTo(3);
        assertThat(withoutSongs(() -> albums.findSliceBy(second)))
                .extracting(Named::getName)
                .containsExactly("Bootleg");
        assertThat(withoutSongs(() -> albums.streamByYear(1965).toList())).isEqualTo(names("Help", "Bootleg"));
        assertThat(withoutSongs(albums::findDistinctByOrderByYear)).containsExactly(new Year(1965), new Year(1969));
    }

    private List<Name> scrolled(Sort sort, ScrollPosition start) {
        Window<Name> window = albums.findFirst1By(sort, start);
        List<Name> all = new ArrayList<>(window.getContent());
        while (window.hasNext() && all.size() < 9) {
            window = albums.findFirst1By(sort, window.positionAt(0));
            all.addAll(window.getContent());
        }
        return all;
    }

    @Test
    void aWindowScrollsByKeysThatTheProjectionLacks() {
        for (ScrollPosition start : List.of(ScrollPosition.keyset(), ScrollPosition.offset())) {
            assertThat(withoutSongs(() -> scrolled(Sort.by("year"), start)))
                    .isEqualTo(names("Help", "Bootleg", "Abbey Road"));
            assertThat(withoutSongs(() -> scrolled(Sort.by("maker.name"), start)))
                    .isEqualTo(names("Bootleg", "Help", "Abbey Road"));
            assertThat(withoutSongs(() -> scrolled(Sort.by("printer.id", "notes.author"), start)))
                    .isEqualTo(names("Abbey Road", "Bootleg", "Help"));
        }
    }

    @Test
    void anExampleReadsOnlyColumns() {
        Example<Album> example =
                Example.of(new Album(null, null, 1965, null, null, null, null, null, null), ExampleMatcher.matching());

        List<Name> all = withoutSongs(
                () -> albums.findBy(example, query -> query.as(Name.class).all()));
        Window<Named> window = withoutSongs(() -> albums.findBy(
                example,
                query -> query.as(Named.class).sortBy(Sort.by("year")).limit(1).scroll(ScrollPosition.keyset())));

        assertThat(all).isEqualTo(names("Help", "Bootleg"));
        assertThat(window).extracting(Named::getName).containsExactly("Help");
        assertThat(window.positionAt(0)).isEqualTo(ScrollPosition.forward(Map.of("year", 1965, "id", 1L)));
    }

    @Test
    @SqliteOnly
    void anUnreadableValueIsReportedAsInALoad() {
        engine.execute("UPDATE Album SET year = 1.5 WHERE id = 2");

        assertFails(DataRetrievalFailureException.class, () -> albums.findAllBy(Year.class), "id 2, column year");
    }

    @Test
    @SqliteOnly
    void aMissingTargetIsReportedAsInALoad() throws SQLException {
        try (Connection other = DriverManager.getConnection("jdbc:sqlite:" + file());
                Statement statement = other.createStatement()) {
            statement.execute("DELETE FROM Maker WHERE id = 5");
        }

        for (Class<?> type : List.of(Nested.class, WithMaker.class)) {
            assertFails(DataRetrievalFailureException.class, () -> albums.findAllBy(type), "not in table Maker");
        }
    }
}
