#include "sim/import/spring/variables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/support/errors.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::size_t kMostFilesInManifests = 20;

/// Spaces end it, unless they are in quotes.
std::string takeOption(std::string_view& text) {
    std::string option;
    for (char quote = 0; !text.empty() && (quote != 0 || spaceAtStart(text) == 0);
         text.remove_prefix(1)) {
        if (quote == 0 && (text[0] == '"' || text[0] == '\''))
            quote = text[0];
        else if (quote != 0 && text[0] == quote)
            quote = 0;
        else
            option += text[0];
    }
    return option;
}

Document systemProperties(const std::string& variable, std::string_view options) {
    Document document(variable, Document::Kind::InVariable);
    for (std::size_t column = 1; skipSpaces(options), !options.empty(); ++column) {
        const std::string option = takeOption(options);
        const std::size_t sign = option.find('=');
        if (option.starts_with("-D") && sign != std::string::npos)
            document.add({option.substr(2, sign - 2), option.substr(sign + 1), {1, column}});
        if (option.starts_with("-XX:ActiveProcessorCount="))
            document.notes.push_back(fmt::format(
                R"(the variable {}: ActiveProcessorCount is not used; put it in "machine", as "cpus")",
                variable));
    }
    return document;
}

void addVariables(Document variables, std::vector<Document>& documents) {
    Variables values;
    for (const Property& each : variables.properties()) values[each.key] = each.value;
    documents.push_back(std::move(variables));
    for (Document& inner : documentsInVariables(values)) documents.push_back(std::move(inner));
}

bool isSettingsFile(std::string_view name) {
    return name.ends_with(".yml") || name.ends_with(".yaml") || name.ends_with(".properties");
}

bool isManifest(const Document& document) {
    return document.findExact("apiVersion") != nullptr && document.findExact("kind") != nullptr;
}

class ManifestReader {
public:
    explicit ManifestReader(const std::string& file)
        : variables_(file, Document::Kind::Variables) {}

    void add(const Document& manifest) {
        const bool isConfigMap = manifest.findExact("kind")->value == "ConfigMap";
        const std::size_t before = found_;
        for (const Property& property : manifest.properties()) {
            const std::string_view key = property.key;
            if (isConfigMap && key.starts_with("data."))
                addEntry(key.substr(key.find('.') + 1), property);
            else if (key.ends_with("].name") && key.find(".env[") != std::string_view::npos)
                addContainerVariable(manifest, property);
        }
        if (found_ > before && isConfigMap && ++configMaps_ == 2)
            variables_.notes.push_back(variables_.file() +
                                       ": all its ConfigMaps are read as those of one service");
    }

    std::vector<Document> finish() {
        if (found_ == 0)
            throw InputError(variables_.file() +
                             ": these Kubernetes manifests hold no settings; give the service's "
                             "application.yml, or the ConfigMap that has it");
        for (Document& document : ofProfiles_) shared_.push_back(std::move(document));
        addVariables(std::move(variables_), shared_);
        return std::move(shared_);
    }

private:
    void addEntry(std::string_view name, const Property& entry) {
        ++found_;
        if (!isSettingsFile(name))
            return variables_.add({std::string(name), entry.value, entry.at, entry.isTemplate});
        if (++files_ > kMostFilesInManifests)
            throw InputError(fmt::format("{}: its ConfigMaps are past the limit of {} files",
                                         variables_.file(), kMostFilesInManifests));
        // So that each line keeps its number: the text starts below its key.
        TextFile text("", std::string(entry.at.line, '\n') + entry.value);
        text.name = variables_.file();
        const bool isYaml = !name.ends_with(".properties");
        std::string_view profile = name.substr(0, name.rfind('.'));
        const bool hasProfile = take(profile, "application-");
        for (Document& document : isYaml ? parseYaml(text) : parseProperties(text)) {
            if (hasProfile && document.find(kOnProfile) == nullptr)
                document.add({std::string(kOnProfile), std::string(profile), entry.at});
            (hasProfile ? ofProfiles_ : shared_).push_back(std::move(document));
        }
    }

    void addContainerVariable(const Document& manifest, const Property& name) {
        const Property* value =
            manifest.findExact(name.key.substr(0, name.key.rfind('.')) + ".value");
        ++found_;
        // One that has a "valueFrom" is as unknown as a template.
        if (value != nullptr)
            variables_.add({name.value, value->value, value->at});
        else if (variables_.findExact(name.value) == nullptr)
            variables_.add({name.value, "", name.at, true});
    }

    std::vector<Document> shared_;
    std::vector<Document> ofProfiles_;
    Document variables_;
    std::size_t found_ = 0;
    std::size_t files_ = 0;
    std::size_t configMaps_ = 0;
};

}  // namespace

std::vector<Document> documentsInVariables(const Variables& variables) {
    std::vector<Document> documents;
    // The JVM reads three of these itself. Start scripts put the others on its command line.
    for (const char* name : {"JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "JAVA_OPTS", "JAVA_OPTIONS",
                             "CATALINA_OPTS", "_JAVA_OPTIONS"})
        if (const auto found = variables.find(name); found != variables.end())
            documents.push_back(systemProperties(name, found->second));
    if (const auto found = variables.find("SPRING_APPLICATION_JSON"); found != variables.end())
        for (const Document& parsed : parseYaml({found->first, found->second})) {
            Document& document = documents.emplace_back(found->first, Document::Kind::InVariable);
            for (const Property& property : parsed.properties()) document.add(property);
        }
    return documents;
}

std::vector<Document> settingsInEnvFile(const TextFile& file) {
    Document variables(file.name, Document::Kind::Variables);
    std::size_t number = 1;
    for (std::string_view rest = file.text; !rest.empty(); take(rest, "\n"), ++number) {
        std::string_view line = trimmed(takeWhile(rest, [](char c) { return c != '\n'; }));
        take(line, "export ");
        const std::string name(trimmed(takeWhile(line, [](char c) { return c != '='; })));
        if (name.starts_with('#') || !take(line, "=")) continue;
        const bool isQuoted = line.starts_with('"') || line.starts_with('\'');
        variables.add({name, isQuoted ? takeOption(line) : std::string(line), {number, 1}});
    }
    std::vector<Document> documents;
    addVariables(std::move(variables), documents);
    return documents;
}

std::vector<Document> settingsInManifests(std::vector<Document> documents) {
    if (std::none_of(documents.begin(), documents.end(), isManifest)) return documents;
    ManifestReader reader(documents[0].file());
    for (const Document& document : documents)
        if (isManifest(document)) reader.add(document);
    return reader.finish();
}

}  // namespace poolscope::sim::input
