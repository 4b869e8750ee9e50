package io.modelstore.benchmarks.queries;

import io.modelstore.benchmarks.queries.Shop.Item;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;

/** What one call asks for, worked out before the clock starts. */
record Arguments(
        Item item,
        Item scrolledTo,
        String skuPrefix,
        String skuInUpperCase,
        BigDecimal highestPrice,
        List<String> skus) {

    static Arguments about(Item item, Shop shop) {
        String sku = item.sku();
        List<String> twentySkus = LongStream.range(0, 20)
                .mapToObj(before -> shop.item(item.id() - before).sku())
                .toList();
        return new Arguments(
                item,
                // A falling order starts at the other end.
                shop.item(shop.size() - item.id()),
                sku.substring(0, sku.length() - 1),
                sku.toUpperCase(Locale.ROOT),
                item.price().add(new BigDecimal("0.19")),
                twentySkus);
    }
}
