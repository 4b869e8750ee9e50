package io.modelstore.demo;

import static java.util.Objects.requireNonNull;

import io.modelstore.ModelStore;
import io.modelstore.demo.Shop.Artist;
import io.modelstore.demo.Shop.Customer;
import io.modelstore.demo.Shop.Invoice;
import io.modelstore.demo.Shop.Line;
import io.modelstore.demo.Shop.Playlist;
import io.modelstore.demo.Shop.Track;
import io.modelstore.failsafe.OpenSnapshot;
import io.modelstore.failsafe.Snapshot;
import io.modelstore.failsafe.Snapshots;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.CommandLineRunner;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.data.domain.Sort;
import org.springframework.stereotype.Component;

/** Walks through ModelStore in five steps: save, read back, query, save a stale copy, and fail safely. */
@Component
class Tour implements CommandLineRunner {

    private final ModelStore store;
    private final Invoices invoices;
    private final Checkout checkout;
    private final Snapshots snapshots;
    private final String catalogPath;

    Tour(
            ModelStore store,
            Invoices invoices,
            Checkout checkout,
            Snapshots snapshots,
            @Value("${demo.catalog:}") String catalogPath) {
        this.store = store;
        this.invoices = invoices;
        this.checkout = checkout;
        this.snapshots = snapshots;
        this.catalogPath =
                catalogPath.replaceFirst("^~(?=/)", Matcher.quoteReplacement(System.getProperty("user.home")));
    }

    @Override
    public void run(String... arguments) {
        save();
        readBack();
        query();
        saveAStaleCopy();
        failSafely();
    }

    /** One call makes the tables and writes every record with all it holds. A second run updates the same rows. */
    private void save() {
        Catalog catalog = new Catalog(new CatalogFile(
                catalogPath.isEmpty() ? new ClassPathResource("catalog.json") : new FileSystemResource(catalogPath)));
        say("1. Saved %,d nested records", store.saveAll(catalog.models()).size());
    }

    /** Each invoice comes back whole: its customer, their support rep's managers, its lines and their tracks. */
    private void readBack() {
        List<Invoice> all = store.findAll(Invoice.class);
        List<Line> lines =
                all.stream().flatMap(invoice -> invoice.lines().stream()).toList();
        List<Playlist> playlists = store.findAll(Playlist.class);
        say("2. Read back");
        say(
                "   %,d artists and %,d tracks",
                store.findAll(Artist.class).size(), store.findAll(Track.class).size());
        say(
                "   %,d invoices with %,d lines, revenue %s",
                all.size(), lines.size(), lines.stream().map(Line::amount).reduce(BigDecimal.ZERO, BigDecimal::add));
        say(
                "   %,d playlists (%d empty) with %,d entries",
                playlists.size(),
                playlists.stream()
                        .filter(playlist -> playlist.tracks().isEmpty())
                        .count(),
                playlists.stream()
                        .mapToInt(playlist -> playlist.tracks().size())
                        .sum());
    }

    /** Write a condition for the store, or let a repository's method name say it. */
    private void query() {
        say("3. Queried");
        List<Track> longest = store.table(Track.class)
                .where("length > :least", Map.of("least", Duration.ofMinutes(4)))
                .orderBy(Sort.by("length").descending())
                .limit(3)
                .list();
        for (Track track : longest) {
            say(
                    "   %d minutes: %s, by %s",
                    track.length().toMinutes(),
                    track.name(),
                    track.album().artist().name());
        }
        say("   %,d invoices are above 3.00", invoices.countByTotalGreaterThan(new BigDecimal("3.00")));
        invoices.findFirstByOrderByTotalDesc()
                .ifPresent(top -> say(
                        "   The largest is invoice %d, %s, to %s",
                        top.id(), top.total(), top.customer().address().city()));
    }

    /** An invoice is loaded, its track's price rises, and the invoice is saved again. The old price does not come back. */
    private void saveAStaleCopy() {
        say("4. Saving a stale invoice");
        Invoice stale = store.table(Invoice.class)
                .where("lines > 0")
                .first()
                .orElseThrow(() -> lacks("an invoice with a line"));
        Track track = stale.lines().get(0).track();
        store.save(track.withPrice(track.price().add(BigDecimal.ONE)));
        invoices.save(stale.withDate(stale.date().plusDays(1)));

        Invoice saved = invoices.findById(requireNonNull(stale.id())).orElseThrow();
        say(
                "   Invoice %d was loaded while '%s' cost %s, and is now dated %s",
                saved.id(), track.name(), track.price(), saved.date().toLocalDate());
        say(
                "   The track still has its new price, %s",
                saved.lines().get(0).track().price());
    }

    /** A customer with no credit buys a track. The invoice ends up in the snapshot, and only there. */
    private void failSafely() {
        say("5. Failing a checkout on purpose");
        Customer customer = store.table(Customer.class).query().first().orElseThrow();
        Track track =
                store.table(Track.class).where("price > 0").first().orElseThrow(() -> lacks("a track with a price"));
        try {
            checkout.buy(customer, track, BigDecimal.ZERO);
        } catch (IllegalStateException declined) {
            say("   %s. The live database still has %,d invoices", declined.getMessage(), invoices.count());
            snapshots.latest().ifPresent(this::describe);
        }
    }

    /** A snapshot is an ordinary database, and opens as a store of its own. */
    private void describe(Snapshot snapshot) {
        say("   The snapshot is %s", snapshot.file());
        try (OpenSnapshot then = snapshots.open(snapshot)) {
            long count = then.store().table(Invoice.class).count();
            if (snapshot.partial()) {
                say("   It is partial, with only the rows that the checkout used: %,d of the invoices", count);
            } else {
                say("   It holds %,d invoices", count);
            }
        }
        say("   It has the %s from %s", snapshot.exception(), snapshot.method());
        snapshots.differences(snapshot).forEach(row -> say("   Only there: %s %s", row.table(), row.left()));
    }

    private static IllegalArgumentException lacks(String what) {
        return new IllegalArgumentException("The tour needs " + what + ". Add one to the catalog.");
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void say(String format, @Nullable Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
