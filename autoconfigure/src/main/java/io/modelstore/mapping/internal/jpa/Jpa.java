package io.modelstore.mapping.internal.jpa;

/** How far one store follows JPA's annotations. */
public final class Jpa {

    /** The property that turns the annotations on, for messages. */
    public static final String PROPERTY = "modelstore.jpa-annotations";

    private final boolean enabled;

    public Jpa(boolean enabled) {
        this.enabled = enabled;
    }

    /** Whether the annotations that name tables and columns apply. */
    public boolean isEnabled() {
        return enabled;
    }

    /** Whether JPA's rules, rather than Jackson's, decide which properties the class has and what they are called. */
    public boolean maps(Class<?> type) {
        return enabled && JpaAttributes.isManaged(type);
    }
}
