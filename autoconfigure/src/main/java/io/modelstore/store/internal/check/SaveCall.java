package io.modelstore.store.internal.check;

import org.springframework.data.domain.Persistable;

/** The call by which a model is saved. */
public enum SaveCall {
    SAVE,
    /** Keeps the version that the model brings. */
    INSERT,
    UPDATE,
    /** A repository's save, which inserts a {@link Persistable} that says it is new. */
    REPOSITORY
}
