package io.modelstore.transfer.internal.source;

/** A value that is held as JSON, with the spelling of its numbers. */
public record JsonText(String json) {}
