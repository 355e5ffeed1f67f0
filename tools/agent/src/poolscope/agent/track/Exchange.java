package poolscope.agent.track;

import java.net.URI;
import java.util.Set;
import poolscope.agent.names.Reflect;
import poolscope.agent.names.Routes;

/** An HTTP request and its response, of a servlet container, Jetty or com.sun.net.httpserver. */
record Exchange(Object request, Object response) {
    private static final String SPRINGS_PATTERN =
            "org.springframework.web.servlet.HandlerMapping.bestMatchingPattern";
    /** A client can send any word as the method. */
    private static final Set<String> METHODS =
            Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");
    private static final int FIRST_SERVER_ERROR = 500;

    /** Up to Jetty 11, its server is given a channel that has both. */
    static Exchange ofJetty(Object channelOrRequest) {
        Object request = Reflect.call(channelOrRequest, "getRequest");
        return request == null ? new Exchange(channelOrRequest, null)
                : new Exchange(request, Reflect.call(channelOrRequest, "getResponse"));
    }

    /** Such as "GET /orders/{id}". Spring's own pattern is there once the request is handled. */
    String route() {
        Object method = Reflect.call(request, "getMethod");
        if (method == null) {
            method = Reflect.call(request, "getRequestMethod");
        }
        String verb = method != null && METHODS.contains(method) ? method + " " : "OTHER ";
        if (Reflect.call(request, "getAttribute", SPRINGS_PATTERN) instanceof String pattern
                && !pattern.endsWith("**")) {
            Object context = Reflect.call(request, "getContextPath");
            return verb + Routes.of((context == null ? "" : context) + "/" + pattern);
        }
        Object target = Reflect.call(request, "getRequestURI");
        if (target instanceof URI uri) {
            target = uri.getRawPath();
        } else if (target == null) {
            target = Reflect.call(Reflect.call(request, "getHttpURI"), "getPath");
        }
        return verb + Routes.of(target instanceof String path ? path : "");
    }

    boolean failed() {
        Long status = Reflect.number(response, "getStatus", "getResponseCode");
        return status != null && status >= FIRST_SERVER_ERROR;
    }

    boolean isLeftOpen() {
        return Boolean.TRUE.equals(Reflect.call(request, "isAsync"))
                || Boolean.TRUE.equals(Reflect.call(request, "isAsyncStarted"))
                || Integer.valueOf(-1).equals(Reflect.call(response, "getResponseCode"));
    }

    boolean isResumed() {
        return Boolean.TRUE.equals(Reflect.call(request, "isAsyncDispatching"))
                || Reflect.call(request, "getDispatcherType") instanceof Enum<?> type
                        && type.name().equals("ASYNC");
    }

    /** Tomcat's, or null. */
    Object connector() {
        return Reflect.call(request, "getConnector");
    }
}
