package io.modelstore.autoconfigure.shop;

public record Item(String id, int stock) {}
