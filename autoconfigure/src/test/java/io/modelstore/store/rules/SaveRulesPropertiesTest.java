package io.modelstore.store.rules;

import io.modelstore.store.StoreSettings;
import io.modelstore.testing.StoreFixture;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterTry;

/** Random histories end in the rows that a small reference of the save rules gives. A failure prints its steps. */
@Tag("contract") // jqwik does not see the tag of the fixture.
class SaveRulesPropertiesTest extends StoreFixture {

    private static final int STEPS = 80;

    /** A script takes many times as long on a server, which therefore plays only every so many of them. */
    private static final int STRIDE =
            System.getProperty("modelstore.test.engine", "sqlite").equals("sqlite") ? 1 : 8;

    private int tries;

    private void play(Runnable script) {
        if (tries++ % STRIDE == 0) {
            engine.openTemporary();
            script.run();
        }
    }

    @AfterTry
    void endTry() {
        discard();
    }

    @Property(tries = 150, seed = "13", shrinking = ShrinkingMode.OFF)
    void sharedAndOwnedModels(@ForAll long seed) {
        play(() -> new OneWayScript(seed, engine.newStore(settings)).play(STEPS));
    }

    @Property(tries = 400, seed = "13", shrinking = ShrinkingMode.OFF)
    void twoWayRelations(@ForAll long seed, @ForAll @IntRange(max = 3) int kind) {
        Sides.Declaration declaration = Sides.ALL.get(kind);
        if (declaration.owned()) {
            StoreSettings owning =
                    settings.customizer(mapper -> mapper.addMixIn(declaration.team(), Sides.Owning.class));
            play(() -> new TwoWayScript(seed, engine.newStore(owning), declaration).play(STEPS));
        } else {
            play(() -> new TwoWayScript(seed, engine.newStore(settings), declaration).play(STEPS));
        }
    }
}
