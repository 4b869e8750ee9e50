package io.modelstore.host;

import io.modelstore.repository.ModelRepository;

interface Memos extends ModelRepository<HostApplication.Memo, Long>, MemoCounts {}
