package io.modelstore.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.modelstore.ModelStore;
import io.modelstore.store.StoreSettings;
import io.modelstore.testing.CopyFixture;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files that the release wrote go to PostgreSQL and back with no classes, and their classes then read them. */
class ReleasedFilesOnPostgresTest extends CopyFixture {

    static Stream<Arguments> samples() {
        return Stream.of(
                arguments("table-integer-id", TableSamples.Note.class),
                arguments("table-text-id", TableSamples.Country.class),
                arguments("table-uuid-id", TableSamples.Device.class),
                arguments("table-enum-id", TableSamples.Price.class),
                arguments("table-compound-id", TableSamples.Seat.class),
                arguments("table-hierarchy", TableSamples.Pet.class),
                arguments("table-unwrapped", TableSamples.Shop.class),
                arguments("table-json", TableSamples.Profile.class),
                arguments("table-versioned", TableSamples.Account.class),
                arguments("table-retired-and-renamed", TableSamples.Contact.class),
                arguments("table-of-another-program", TableSamples.Album.class),
                arguments("table-migrations", TableSamples.Note.class),
                arguments("link-single", LinkSamples.WithOne.class),
                arguments("link-optional", LinkSamples.WithOptional.class),
                arguments("link-list", LinkSamples.WithList.class),
                arguments("link-nulls-and-repeats", LinkSamples.WithList.class),
                arguments("link-set", LinkSamples.WithSet.class),
                arguments("link-array", LinkSamples.WithArray.class),
                arguments("link-map", LinkSamples.WithMap.class),
                arguments("link-ref", LinkSamples.WithRefs.class),
                arguments("link-owned", LinkSamples.Owner.class),
                arguments("link-insert-only", LinkSamples.InsertOnly.class),
                arguments("link-compound-ids", LinkSamples.Show.class),
                arguments("link-two-way-list", LinkSamples.Team.class),
                arguments("link-two-way-single", LinkSamples.Citizen.class),
                arguments("link-two-way-tree", LinkSamples.Folder.class),
                arguments("link-record-tree", LinkSamples.Part.class),
                arguments("disagreeing-ends", LinkSamples.Team.class),
                arguments("index-plain", IndexSamples.Visit.class),
                arguments("index-unique", IndexSamples.Member.class),
                arguments("index-compound", IndexSamples.Booking.class),
                arguments("search-integer-id", IndexSamples.Article.class),
                arguments("search-text-id", IndexSamples.Page.class),
                arguments("id-as-json", IdSamples.Sale.class),
                arguments("id-with-a-table", IdSamples.Stay.class),
                arguments("snapshot-save-to", SnapshotSamples.Sale.class),
                arguments("snapshot-fail-safe", SnapshotSamples.Sale.class));
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aFileComesBackEqualAndItsClassReadsTheSameEverywhere(String sample, Class<?> type) {
        Path original = copyOf(sample);
        // The first use converts the release's typed ids, and spells another program's names as the class does.
        boolean isChangedByUse = sample.startsWith("id-") || sample.endsWith("another-program");
        StoreSettings settings = isChangedByUse ? StoreSettings.defaults() : validating();

        // A strict store refuses a copy that leaves anything out.
        store = server.newStore(StoreSettings.defaults().strict(true));
        store.loadFrom(original);
        Path back = savedFile();

        assertSameContent(back, original);
        List<?> expected = modelsIn(original, settings, type);
        assertThat(expected).isNotEmpty();
        assertThat(server.newStore(settings).findAll(type))
                .usingRecursiveComparison()
                .isEqualTo(expected);
        List<?> fromCopy = modelsIn(back, settings, type);
        assertThat(fromCopy).usingRecursiveComparison().isEqualTo(expected);
        server.assertSound();
    }

    @ParameterizedTest
    @ValueSource(strings = {"table-toolkit", "search-toolkit"})
    void tablesThatAreNoModelsComeBackEqual(String sample) {
        Path original = copyOf(sample);

        store.loadFrom(original);

        assertSameContent(savedFile(), original);
    }

    @Test
    void aMigrationThatRanOnTheFileIsNotPendingAfterTheMove() {
        store.loadFrom(copyOf("table-migrations"));

        ModelStore moved = server.newStore(TableSamples.appending(StoreSettings.defaults(), "exclaim", "!"));

        assertThat(moved.findAll(TableSamples.Note.class))
                .extracting(TableSamples.Note::text)
                .containsExactly("one!", "two");
    }

    @Test
    void theSearchIndexComesAlongInBothDirections() {
        store.loadFrom(copyOf("search-integer-id"));

        Class<IndexSamples.Article> type = IndexSamples.Article.class;
        assertThat(server.newStore(validating()).table(type).search("tromso").list())
                .containsExactly(IndexSamples.BRIDGE);
        assertThat(columnIn(savedFile(), "select rowid from _modelstore_search_Article('tromso')"))
                .containsExactly(2L);
    }

    private Path copyOf(String sample) {
        return ReleasedFileFixture.copy(sample, folder.resolve(sample + ".db"));
    }
}
