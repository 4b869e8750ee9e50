package io.modelstore.console.internal.http;

/** Answers the requests for one address, or for several. */
public interface Handler {

    Response respond(Request request);
}
