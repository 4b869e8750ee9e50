package io.modelstore.mapping.internal.id;

/** How a store keeps the id types that its models hold. */
public enum IdForm {
    /** As values, and one that wraps a single value as that value. */
    VALUES,
    /** Like any other class, as the first release did. For a file of that release which may not be changed. */
    OBJECTS
}
