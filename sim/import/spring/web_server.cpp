#include "sim/import/spring/web_server.hpp"

#include "sim/import/spring/environment.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {

WebServer webServerIn(const Environment& environment) {
    const auto given = environment.find("spring.main.web-application-type");
    const std::string type = given ? environment.resolved(*given).value : "";
    if (sameWord(type, "none")) return WebServer::None;
    if (sameWord(type, "reactive")) return WebServer::Reactive;
    const auto has = [&](std::string_view group) { return environment.hasKeysUnder(group); };
    if (has("server.tomcat")) return WebServer::Tomcat;
    if (has("server.jetty")) return WebServer::Jetty;
    if (has("server.undertow")) return WebServer::Undertow;
    if (sameWord(type, "servlet") || has("spring.mvc")) return WebServer::Tomcat;
    const bool isGateway = has("spring.cloud.gateway") && !has("spring.cloud.gateway.mvc") &&
                           !has("spring.cloud.gateway.server.webmvc");
    return isGateway || has("spring.webflux") || has("server.netty") ? WebServer::Reactive
                                                                     : WebServer::Tomcat;
}

std::string_view assumptionAbout(WebServer server) {
    switch (server) {
        case WebServer::Jetty:
            return "Jetty's pool is approximated by Tomcat's, and its acceptors and selectors take "
                   "a few of its threads.";
        case WebServer::Undertow:
            return "Undertow's workers are approximated by a Tomcat pool of one size.";
        case WebServer::Reactive:
            return "The settings are WebFlux's, which has no thread for each request, so the pool "
                   "\"tomcat\" is not this service's.";
        case WebServer::Tomcat:
        case WebServer::None:
            break;
    }
    return {};
}

}  // namespace poolscope::sim::input
