#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace poolscope::sim::input {

class Environment;

/// What serves a Spring Boot service's requests.
enum class WebServer : std::uint8_t { Tomcat, Jetty, Undertow, Reactive, None };

/// Those that a scenario can name: each has a pool with a thread for every request.
inline constexpr std::array<std::string_view, 3> kWebServerNames{"tomcat", "jetty", "undertow"};

/// The class path decides it, so the settings only suggest it. In doubt, it is Tomcat.
WebServer webServerIn(const Environment& environment);

/// What a model of that server takes for granted, or nothing.
std::string_view assumptionAbout(WebServer server);

}  // namespace poolscope::sim::input
