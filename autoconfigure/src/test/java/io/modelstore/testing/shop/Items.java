package io.modelstore.testing.shop;

import io.modelstore.repository.ModelRepository;
import java.util.List;

public interface Items extends ModelRepository<Item, String> {

    List<Item> findByStockGreaterThan(int stock);
}
