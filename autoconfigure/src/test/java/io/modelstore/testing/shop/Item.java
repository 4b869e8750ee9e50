package io.modelstore.testing.shop;

public record Item(String id, int stock) {}
