package io.modelstore.jpa;

import java.nio.file.Path;
import java.util.Map;

class RelationsInHibernateTablesTest extends RelationsContract {

    @Override
    HibernateFile createFile(Path folder) {
        // The dialect leaves the id without a type, and so null, if another integer column comes before it.
        return new HibernateFile(folder, Map.of("hibernate.column_ordering_strategy", "legacy"), Firm.ENTITIES);
    }
}
