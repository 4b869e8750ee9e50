package io.modelstore.store.rules;

import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** Random histories end in the rows that a small reference of the save rules gives. A failure prints its steps. */
class SaveRulesPropertiesTest {

    private static final int STEPS = 80;

    @Property(tries = 150, seed = "13", shrinking = ShrinkingMode.OFF)
    void sharedAndOwnedModels(@ForAll long seed) {
        try (Database database = Database.inMemory()) {
            new OneWayScript(seed, new SqliteModelStore(database)).play(STEPS);
        }
    }

    @Property(tries = 400, seed = "13", shrinking = ShrinkingMode.OFF)
    void twoWayRelations(@ForAll long seed, @ForAll @IntRange(max = 3) int kind) {
        Sides.Declaration declaration = Sides.ALL.get(kind);
        StoreSettings settings = StoreSettings.defaults();
        if (declaration.owned()) {
            settings = settings.customizer(mapper -> mapper.addMixIn(declaration.team(), Sides.Owning.class));
        }
        try (Database database = Database.inMemory()) {
            new TwoWayScript(seed, new SqliteModelStore(database, settings), declaration).play(STEPS);
        }
    }
}
