package io.modelstore.release;

import io.modelstore.ModelStore;
import io.modelstore.Searchable;
import io.modelstore.failsafe.FailSafe;
import io.modelstore.release.LinkSamples.Tag;
import java.nio.file.Path;
import java.util.List;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.transaction.annotation.Transactional;

/** The models and rows of a failure's snapshot and of a whole-store copy. */
final class SnapshotSamples {

    record Sale(Long id, @Searchable String item, List<Tag> tags) {}

    static final Sale SOLD = new Sale(1L, "oak table", List.of(LinkSamples.RED));
    static final Sale PENDING = new Sale(2L, "oak chair", List.of(LinkSamples.GREEN, LinkSamples.RED));

    @EnableAutoConfiguration
    static class Application {}

    static class Checkout {

        @FailSafe
        @Transactional
        public void pay(ModelStore store) {
            store.save(PENDING);
            throw new IllegalStateException("card declined");
        }
    }

    private SnapshotSamples() {}

    static void writeAll(SampleWriter files) {
        // A snapshot records its own file name, which follows that of the database.
        Path live = files.scratch("test.db");
        try (ConfigurableApplicationContext context =
                new SpringApplicationBuilder(Application.class, Checkout.class).run("--modelstore.path=" + live)) {
            ModelStore store = context.getBean(ModelStore.class);
            store.save(SOLD);
            store.saveTo(files.scratch("copy.db"));
            files.keep(files.scratch("copy.db"), "snapshot-save-to");
            try {
                context.getBean(Checkout.class).pay(store);
            } catch (IllegalStateException declined) {
                files.keep(files.scratch("test_snapshot.db"), "snapshot-fail-safe");
            }
        }
    }
}
