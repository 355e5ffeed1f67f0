#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sim/import/spring/document.hpp"

/// Settings that reach Spring from outside its files.
namespace poolscope::sim::input {

using Variables = std::map<std::string, std::string>;

/// What a variable holds beside its own value: the -D options of JAVA_TOOL_OPTIONS and its like, or
/// SPRING_APPLICATION_JSON. Spring puts both above its variables, and the later here wins.
std::vector<Document> documentsInVariables(const Variables& variables);

/// Lines of NAME=VALUE, as Docker and shells read them.
std::vector<Document> settingsInEnvFile(const TextFile& file);

/// If the documents are Kubernetes manifests, the settings that they give a service: the files in a
/// ConfigMap, and above those its variables and a container's. Else the same. Throws InputError.
std::vector<Document> settingsInManifests(std::vector<Document> documents);

}  // namespace poolscope::sim::input
