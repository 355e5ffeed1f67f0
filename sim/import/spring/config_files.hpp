#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/import/spring/environment.hpp"
#include "sim/import/spring/web_server.hpp"

namespace poolscope::sim::input {

/// How a service is started.
struct SpringRequest {
    std::string file;
    std::vector<std::string> profiles;  ///< If there are any, they replace spring.profiles.active.
    Variables env;
    int java = 0;  ///< The version, if it is known.
    std::optional<WebServer> server;

    bool operator==(const SpringRequest&) const = default;
};

/// Reads and parses each file once.
class ConfigFiles {
public:
    /// Gives a file's bytes, or nothing if there is no such file.
    using Reader = std::function<std::optional<std::string>(const std::string& path)>;

    /// With no `reader`, the files are on disk.
    explicit ConfigFiles(Reader reader = {});

    /// Null if there is no such file. Throws InputError.
    const std::vector<Document>* documentsAt(const std::string& path);

private:
    Reader reader_;
    std::map<std::string, std::optional<std::vector<Document>>> files_;
};

struct LoadedConfig {
    Environment environment;
    std::vector<std::string> files;  ///< The paths that were read.
    std::vector<std::string> notes;
    std::vector<std::string> assumes;
};

/// The documents that apply, in the order of Spring Boot 2.4 and later. It refers to both
/// arguments. Throws InputError.
LoadedConfig loadConfig(const SpringRequest& request, ConfigFiles& files);

}  // namespace poolscope::sim::input
