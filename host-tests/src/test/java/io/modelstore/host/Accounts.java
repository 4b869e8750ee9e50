package io.modelstore.host;

import org.springframework.data.repository.CrudRepository;

interface Accounts extends CrudRepository<HostApplication.Account, Long> {}
