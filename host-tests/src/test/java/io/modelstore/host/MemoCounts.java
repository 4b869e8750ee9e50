package io.modelstore.host;

interface MemoCounts {
    long letters();
}
