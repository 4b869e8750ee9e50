package io.modelstore.store.internal.sql;

import io.modelstore.connection.internal.Transactions;
import org.springframework.transaction.PlatformTransactionManager;

/**
 * The parts of a database engine that tables and queries work with. Shared code never asks which engine it has.
 *
 * @param transactions runs reads and writes
 * @param transactionManager begins the transactions of repositories
 * @param dialect builds our own SQL
 * @param locks guards what a write has read
 * @param userSql binds the SQL that users write
 */
public record Engine(
        Transactions transactions,
        PlatformTransactionManager transactionManager,
        SqlDialect dialect,
        WriteLocks locks,
        UserSql userSql) {}
