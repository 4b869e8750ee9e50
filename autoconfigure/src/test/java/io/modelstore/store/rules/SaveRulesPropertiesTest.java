package io.modelstore.store.rules;

import io.modelstore.store.StoreSettings;
import io.modelstore.testing.StoreFixture;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;

/** Random histories end in the rows that a small reference of the save rules gives. A failure prints its steps. */
@Tag("contract") // jqwik does not see the tag of the fixture.
class SaveRulesPropertiesTest extends StoreFixture {

    private static final int STEPS = 80;

    @BeforeTry
    void openFresh() {
        engine.openTemporary();
    }

    @AfterTry
    void endTry() {
        discard();
    }

    @Property(tries = 150, seed = "13", shrinking = ShrinkingMode.OFF)
    void sharedAndOwnedModels(@ForAll long seed) {
        new OneWayScript(seed, engine.newStore(settings)).play(STEPS);
    }

    @Property(tries = 400, seed = "13", shrinking = ShrinkingMode.OFF)
    void twoWayRelations(@ForAll long seed, @ForAll @IntRange(max = 3) int kind) {
        Sides.Declaration declaration = Sides.ALL.get(kind);
        StoreSettings chosen = settings;
        if (declaration.owned()) {
            chosen = settings.customizer(mapper -> mapper.addMixIn(declaration.team(), Sides.Owning.class));
        }
        new TwoWayScript(seed, engine.newStore(chosen), declaration).play(STEPS);
    }
}
