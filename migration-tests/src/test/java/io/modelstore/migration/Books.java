package io.modelstore.migration;

import io.modelstore.repository.ModelRepository;

interface Books extends ModelRepository<Book, Long> {}
