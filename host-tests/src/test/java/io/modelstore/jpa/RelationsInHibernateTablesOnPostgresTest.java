package io.modelstore.jpa;

import java.nio.file.Path;
import java.util.Map;

class RelationsInHibernateTablesOnPostgresTest extends RelationsContract {

    @Override
    HibernateFile createFile(Path folder) {
        return HibernateFile.onPostgres(Map.of(), Firm.ENTITIES);
    }
}
