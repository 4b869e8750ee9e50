package io.modelstore.schema.internal.update;

/**
 * A change that is made before the tables are compared with their classes.
 *
 * @param step the change in words
 * @param rewritesData whether it calls for a safety copy
 * @param work what makes it
 */
record Preparation(String step, boolean rewritesData, Runnable work) {

    static Preparation renaming(String step, Runnable work) {
        return new Preparation(step, false, work);
    }

    static Preparation rewriting(String step, Runnable work) {
        return new Preparation(step, true, work);
    }
}
