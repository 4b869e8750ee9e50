package io.modelstore.jpa;

import java.nio.file.Path;

class RelationsInHibernateTablesTest extends RelationsContract {

    @Override
    HibernateFile createFile(Path folder) {
        return new HibernateFile(folder, Firm.ENTITIES);
    }
}
