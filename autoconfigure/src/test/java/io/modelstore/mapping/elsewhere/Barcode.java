package io.modelstore.mapping.elsewhere;

/** Named like no id, and in another package than the model whose id it is. */
public record Barcode(String digits) {}
