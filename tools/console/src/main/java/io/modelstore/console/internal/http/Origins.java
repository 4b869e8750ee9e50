package io.modelstore.console.internal.http;

/** Tells the console's own pages, and programs, from the pages of other sites. */
public final class Origins {

    private Origins() {}

    /** Refuses a write that a browser sends for another site. Programs name no origin. */
    public static void requireOwn(Request request) {
        String origin = request.header("Origin");
        String site = request.header("Sec-Fetch-Site");
        boolean isOwnSite = site.equals("same-origin");
        // Our pages send no referrer, and a browser then hides the origin of their forms too.
        boolean isOwnForm = origin.equals("null") && isOwnSite;
        boolean namesUsOrNobody = origin.isEmpty() || origin.equalsIgnoreCase("http://" + request.header("Host"));
        if (!isOwnForm && !(namesUsOrNobody && (site.isEmpty() || isOwnSite))) {
            throw new Refusal(403, "A page of another origin cannot change the data. Use the console's own pages.");
        }
    }
}
