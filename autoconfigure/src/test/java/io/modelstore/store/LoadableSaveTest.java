package io.modelstore.store;

import io.modelstore.MappedBy;
import io.modelstore.Ref;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Reference;

/** A save that links to rows which it does not show is refused if they could then not be loaded. */
class LoadableSaveTest extends StoreFixture {

    @Test
    void aChainThatGoesOnInAnEarlierModelOfTheSameCall() {
        record Step(Long id, Step next) {}
        reopen(settings.maxDepth(3));
        store.save(new Step(1L, null));
        Step third = new Step(3L, new Step(2L, new Step(1L, null)));

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.saveAll(List.of(third, new Step(4L, third))),
                "deeper than 3");
    }

    static class Stop {
        public Long id;

        @Reference
        public Stop next;
    }

    private static Stop stopBefore(Stop next) {
        Stop stop = new Stop();
        stop.next = next;
        return stop;
    }

    @Test
    void aChainOfBeansThatAReferenceMakesTooLong() {
        reopen(settings.maxDepth(3));
        Stop third = store.save(stopBefore(store.save(stopBefore(store.save(stopBefore(null))))));

        assertRefused(stopBefore(third), "could then not be loaded", "deeper than 3");
    }

    @Test
    void aChainThatIsTooLongForAMemberWhichTheSaveOnlyMoves() {
        record Unit(
                String id, Unit parent, @MappedBy("parent") List<Ref<Unit>> units) {}
        reopen(settings.maxDepth(3));
        store.save(new Unit("c", new Unit("b", new Unit("a", null, null), null), null));
        store.save(new Unit("d", null, null));
        Unit lowest = load(Unit.class, "c");
        lowest.units.add(Ref.to(Unit.class, "d"));

        assertRefused(lowest, "could then not be loaded", "deeper than 3");
    }

    sealed interface Pet {}

    record Cat(String id) implements Pet {}

    record Dog(String id) implements Pet {}

    record Basket(String id, List<Cat> cats) {}

    private Cat catThatHasBecomeADog() {
        store.saveAll(List.of(new Cat("c"), new Basket("b", List.of())));
        Cat cat = load(Cat.class, "c");
        store.save(new Dog("c"));
        return cat;
    }

    @Test
    void aLoadedModelWhoseRowIsNowOfAnotherSubtype() {
        assertRefused(new Basket("b", List.of(catThatHasBecomeADog())), "is a Dog");
    }

    @Test
    void alsoWhereOnlyTheLinksOfItsHolderAreWritten() {
        record Room(String id, Basket basket) {}
        store.save(new Room("r", null));
        Cat cat = catThatHasBecomeADog();
        Basket basket = load(Basket.class, "b");
        basket.cats.add(cat);

        assertRefused(new Room("r", basket), "is a Dog");
    }
}
