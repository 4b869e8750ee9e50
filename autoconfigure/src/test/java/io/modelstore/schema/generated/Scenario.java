package io.modelstore.schema.generated;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.Synchronous;
import io.modelstore.database.Database;
import io.modelstore.schema.generated.Design.Enumeration;
import io.modelstore.schema.generated.Design.Member;
import io.modelstore.schema.generated.Design.Scalar;
import io.modelstore.schema.generated.Design.Struct;
import io.modelstore.schema.generated.Facts.Fact;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import io.modelstore.testing.TestEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** One file, which goes forwards through the versions of one seed as far as it can, and then back. */
final class Scenario {

    enum Outcome {
        CARRIED,
        /** The data has no place in the new classes. */
        STOPPED,
        /** It has one, but the store asks for a hint or a migration. */
        STOPPED_IN_DOUBT
    }

    /** A change that went through: a copy of the file from before it, the dumps around it, and its statements. */
    record Change(Path copy, Version version, String before, String after, List<String> statements) {}

    final List<Outcome> outcomes = new ArrayList<>();
    final List<Change> changes = new ArrayList<>();

    private final List<Version> versions;
    private final Random random;
    private final Path file;
    private List<Fact> facts;

    Scenario(long seed, List<Version> versions, Path folder) {
        this.versions = versions;
        this.random = new Random(seed);
        this.file = folder.resolve("live.db");
        this.facts = Facts.invent(versions.get(0).design(), random);
    }

    static Database open(Path file) {
        return Database.open(file, ConnectionSettings.defaults().synchronous(Synchronous.NORMAL));
    }

    static String dump(Database database) {
        StringBuilder dump = new StringBuilder();
        database.dump(dump);
        return dump.toString();
    }

    void run() throws IOException {
        try (Database database = open(file)) {
            save(new SqliteModelStore(database), versions.get(0));
        }
        int reached = goThereAndBack(this::changeTo);
        try (Database database = open(file)) {
            ModelStore validating =
                    new SqliteModelStore(database, StoreSettings.defaults().schema(SchemaMode.VALIDATE));
            assertHoldsTheFacts(validating, versions.get(reached));
        }
    }

    /** The same on any engine, where no copies are kept. */
    void runOn(TestEngine engine) throws IOException {
        engine.openTemporary();
        save(engine.newStore(StoreSettings.defaults()), versions.get(0));
        int reached = goThereAndBack(version -> {
            engine.open();
            return carry(engine.newStore(StoreSettings.defaults()), version, engine::dump, engine::assertSound);
        });

        engine.open();
        assertHoldsTheFacts(
                engine.newStore(StoreSettings.defaults().schema(SchemaMode.VALIDATE)), versions.get(reached));
    }

    private interface Step {
        boolean to(Version version) throws IOException;
    }

    /** Gives the index of the version at which it ends. */
    private int goThereAndBack(Step step) throws IOException {
        int reached = 0;
        while (reached + 1 < versions.size() && step.to(versions.get(reached + 1))) {
            reached++;
        }
        while (reached > 0 && step.to(versions.get(reached - 1))) {
            reached--;
        }
        return reached;
    }

    private boolean changeTo(Version version) throws IOException {
        Path copy = Files.copy(file, file.resolveSibling("copy" + outcomes.size() + ".db"));
        try (Database database = open(file)) {
            String before = dump(database);
            ModelStore store = new SqliteModelStore(database);
            List<String> statements = new ArrayList<>();
            database.trace(statements::add);

            return carry(store, version, () -> dump(database), () -> {
                database.trace(null);
                assertThat(database.query("pragma foreign_key_check")).isEmpty();
                changes.add(new Change(copy, version, before, dump(database), statements));
            });
        }
    }

    private boolean carry(ModelStore store, Version version, Supplier<String> dump, Runnable onceCarried) {
        boolean fits = fits(version);
        String before = dump.get();
        try {
            store.table(version.type("Holder")).count();
        } catch (SchemaMismatchException e) {
            assertThat(dump.get()).isEqualTo(before);
            outcomes.add(fits ? Outcome.STOPPED_IN_DOUBT : Outcome.STOPPED);
            return false;
        }
        onceCarried.run();

        assertThat(fits)
                .as("%s has a place for the data, since it did not stop", version.className())
                .isTrue();
        facts = Facts.under(version.design(), facts);
        assertHoldsTheFacts(store, version);
        // What this version does not know has to outlast its saves as well.
        if (random.nextBoolean()) {
            save(store, version);
        }
        outcomes.add(Outcome.CARRIED);
        return true;
    }

    private boolean fits(Version version) {
        try {
            version.things(Facts.under(version.design(), facts));
            return true;
        } catch (Facts.DoesNotFit e) {
            return false;
        }
    }

    private void save(ModelStore store, Version version) {
        List<Object> things = version.things(facts);
        store.table(version.type("Thing")).saveAll(things);
        store.save(version.holder(things));
    }

    private void assertHoldsTheFacts(ModelStore store, Version version) {
        List<Object> things = version.things(facts);
        assertThat(store.findAll(version.type("Thing")))
                .as(version.className())
                .containsExactlyInAnyOrderElementsOf(things);
        assertThat(store.findAll(version.type("Holder")))
                .as(version.className())
                .containsExactly(version.holder(things));
        for (int i = 0; i < facts.size(); i++) {
            Fact fact = facts.get(i);
            Object id = version.value(version.design().id, fact.values().get(Facts.ID));
            assertThat(store.findById(version.type("Thing"), id)).contains(things.get(i));
            assertFiltersFind(store, version, fact, things.get(i));
        }
    }

    private static void assertFiltersFind(ModelStore store, Version version, Fact fact, Object thing) {
        Struct model = Facts.numbered(fact.struct(), version.design().models);
        List<String> conditions = new ArrayList<>();
        List<Object> arguments = new ArrayList<>();
        for (Member member : model.members) {
            if (member.type instanceof Scalar || member.type instanceof Enumeration) {
                conditions.add(member.name + " is ?");
                arguments.add(version.value(member.type, fact.values().get(member.number)));
            }
        }
        assertThat(store.table(version.type("Thing"))
                        .where(String.join(" and ", conditions), arguments.toArray())
                        .list())
                .as("%s where %s", version.className(), conditions)
                .contains(thing);
    }
}
