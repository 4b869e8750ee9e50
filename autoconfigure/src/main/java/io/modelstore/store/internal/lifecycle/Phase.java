package io.modelstore.store.internal.lifecycle;

/** A moment in the life of a model at which the application's code may be called. */
public enum Phase {
    BEFORE_CONVERT,
    BEFORE_SAVE,
    AFTER_SAVE,
    AFTER_CONVERT,
    PRE_PERSIST,
    POST_PERSIST,
    PRE_UPDATE,
    POST_UPDATE,
    PRE_REMOVE,
    POST_REMOVE,
    POST_LOAD
}
