package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.StoreFixture;
import org.junit.jupiter.api.Test;

class SavingExampleTest extends StoreFixture {

    record Customer(String id, String name, String email) {}

    record Order(String id, Customer customer, String note) {}

    @Test
    void aStaleOrderKeepsTheNewAddress() {
        store.save(new Order("o1", new Customer("c1", "Ann", "old@example.org"), null));

        Order order = store.findById(Order.class, "o1").orElseThrow();
        store.save(new Customer("c1", "Ann", "new@example.org"));
        store.save(new Order("o1", order.customer(), "by the back door")); // the new address stays

        assertThat(load(Order.class, "o1"))
                .isEqualTo(new Order("o1", new Customer("c1", "Ann", "new@example.org"), "by the back door"));
    }
}
