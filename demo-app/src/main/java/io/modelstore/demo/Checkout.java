package io.modelstore.demo;

import io.modelstore.demo.Shop.Customer;
import io.modelstore.demo.Shop.Invoice;
import io.modelstore.demo.Shop.Line;
import io.modelstore.demo.Shop.Track;
import io.modelstore.failsafe.FailSafe;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Sells a track. */
@Service
class Checkout {

    private final Invoices invoices;

    Checkout(Invoices invoices) {
        this.invoices = invoices;
    }

    /** If the payment fails, the invoice is rolled back, and a snapshot keeps the database as it was just then. */
    @FailSafe
    @Transactional
    public Invoice buy(Customer customer, Track track, BigDecimal credit) {
        List<Line> lines = List.of(new Line(null, track, track.price(), 1));
        Invoice invoice =
                invoices.save(new Invoice(null, customer, LocalDateTime.now(ZoneOffset.UTC), lines, track.price()));
        if (invoice.total().compareTo(credit) > 0) {
            throw new IllegalStateException("The card was declined for invoice " + invoice.id());
        }
        return invoice;
    }
}
