package io.modelstore.testing.shop;

import io.modelstore.failsafe.FailSafe;
import org.springframework.transaction.annotation.Transactional;

public class Till {

    private final Items items;

    public Till(Items items) {
        this.items = items;
    }

    @Transactional
    public void saveThenThrow(Item item, RuntimeException failure) {
        items.save(item);
        throw failure;
    }

    @FailSafe
    @Transactional
    public void checkout(Item item, RuntimeException failure) {
        items.save(item);
        if (failure != null) {
            throw failure;
        }
    }
}
