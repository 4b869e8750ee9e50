package io.modelstore.transfer;

/** How to read a date such as {@code 03/04/2024}. */
public enum DateOrder {
    /** The third of April. */
    DAY_FIRST,
    /** The fourth of March. */
    MONTH_FIRST
}
