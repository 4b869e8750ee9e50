package io.modelstore.demo;

import io.modelstore.demo.Shop.Invoice;
import io.modelstore.repository.ModelRepository;
import java.math.BigDecimal;
import java.util.Optional;

/** A repository needs no implementation: its method names are the queries. */
interface Invoices extends ModelRepository<Invoice, Long> {

    Optional<Invoice> findFirstByOrderByTotalDesc();

    long countByTotalGreaterThan(BigDecimal amount);
}
