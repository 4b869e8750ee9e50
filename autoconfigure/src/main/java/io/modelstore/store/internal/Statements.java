package io.modelstore.store.internal;

/** How many statements a read may take. Several need a transaction around them, to see one state. */
enum Statements {
    ONE,
    SEVERAL
}
