package io.modelstore.migration;

record Book(Long id, String title) {}
