#include "sim/import/spring/config_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "sim/import/spring/profiles.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/read_file.hpp"
#include "sim/support/text.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

using Path = std::filesystem::path;
using Profiles = std::vector<std::string>;

constexpr std::string_view kImport = "spring.config.import";
constexpr std::string_view kOnPlatform = "spring.config.activate.on-cloud-platform";

std::optional<std::string> readIfPresent(const std::string& path) {
    std::error_code ignored;
    if (path != "-" && !std::filesystem::exists(path, ignored)) return std::nullopt;
    return readFile(path, limits::kSpringBytes);
}

/// Spring reads its files twice: those that need no profile say which profiles are active, and
/// those then choose the rest.
class ConfigLoader {
public:
    ConfigLoader(const SpringRequest& request, ConfigFiles& files)
        : request_(&request), files_(&files), main_(request.file), base_(request.env) {}

    LoadedConfig load() {
        if (files_->documentsAt(request_->file) == nullptr)
            throw InputError(printable(request_->file) + ": no such file");
        addAll();
        base_ = base_.with(documents_);
        profiles_ = activeProfiles();
        documents_.clear();
        read_.clear();
        notes_.clear();
        addAll();
        noteMisuse();
        return {base_.with(documents_), read_, notes_, assumptions()};
    }

private:
    /// From the weakest to the strongest.
    void addAll() {
        const std::string stem = main_.stem().string();
        addFilesNamed(stem);
        addFile(request_->file);
        for (const std::string& profile : profiles_.value_or(Profiles()))
            if (addFilesNamed(fmt::format("{}-{}", stem, profile))) used_.insert(profile);
        addImports(base_.with({}).findList(kImport), main_.parent_path());
    }

    bool addFilesNamed(const std::string& stem) {
        if (request_->file == "-") return false;
        std::vector<Path> folders{main_.parent_path()};
        if (main_.stem() == "application") folders.push_back(main_.parent_path() / "config");
        bool found = false;
        for (const Path& folder : folders)
            for (const char* ending : {".yaml", ".yml", ".properties"})
                found = addFile((folder / (stem + ending)).string()) || found;
        return found;
    }

    /// Whether it exists.
    bool addFile(const std::string& path) {
        const Path normal = Path(path).lexically_normal();
        for (const std::string& other : read_)
            if (Path(other).lexically_normal() == normal) return true;
        const std::vector<Document>* documents = files_->documentsAt(path);
        if (documents == nullptr) return false;
        if (read_.size() == limits::kSpringFiles)
            throw InputError(
                fmt::format("{}: its imports and profiles are past the limit of {} files",
                            printable(request_->file), limits::kSpringFiles));
        read_.push_back(path);
        for (const Document& document : *documents) {
            notes_.insert(notes_.end(), document.notes.begin(), document.notes.end());
            if (!applies(document)) continue;
            documents_.push_back(&document);
            addImports(listIn(document, kImport), Path(path).parent_path());
        }
        return true;
    }

    bool applies(const Document& document) {
        std::vector<Definition> expressions = listIn(document, kOnProfile);
        if (expressions.empty()) {
            expressions = listIn(document, "spring.profiles");
            std::erase_if(expressions, [](const Definition& each) { return each.value.empty(); });
            if (!expressions.empty())
                note(
                    expressions[0],
                    fmt::format("is taken for {}; Spring Boot 3 refuses the old name", kOnProfile));
        }
        return (expressions.empty() || matches(expressions)) && isOnPlatform(document);
    }

    bool matches(const std::vector<Definition>& expressions) {
        if (!profiles_) return false;
        bool any = false;
        for (const std::string& expression : base_.itemsOf(expressions)) {
            const auto holds = profilesMatch(expression, *profiles_);
            if (!holds)
                throw InputError(
                    expressions[0].label() +
                    R"(: expected profiles as in prod & !(eu | us), with brackets where & and | meet)");
            any = any || *holds;
            for (const std::string& profile : *profiles_)
                if (namesProfile(expression, profile)) used_.insert(profile);
        }
        leftOutAny_ = leftOutAny_ || !any;
        return any;
    }

    bool isOnPlatform(const Document& document) {
        const std::vector<Definition> wanted = listIn(document, kOnPlatform);
        if (wanted.empty()) return true;
        if (const auto platform = base_.find("spring.main.cloud-platform"))
            return sameWord(platform->value, wanted[0].value);
        if (request_->env.contains("KUBERNETES_SERVICE_HOST"))
            return sameWord("kubernetes", wanted[0].value);
        if (sameWord("none", wanted[0].value)) return true;
        note(wanted[0],
             R"(leaves this document out; to use it, set SPRING_MAIN_CLOUD_PLATFORM in "env")");
        return false;
    }

    void addImports(const std::vector<Definition>& entries, const Path& folder) {
        for (const Definition& entry : entries) {
            std::vector<std::string> locations;
            try {
                locations = base_.with(documents_).itemsOf({entry});
            } catch (const InputError&) {
                note(entry, R"(is not followed, since its placeholder has no value in "env")");
            }
            for (const std::string& location : locations)
                if (!addImport(location, folder))
                    note(entry,
                         "names something that is no file here, so any pool settings in it are not "
                         "read");
        }
    }

    /// The class path is the main file's folder. "file:" depends on where the service is started.
    bool addImport(std::string_view location, Path folder) {
        take(location, "optional:");
        if (take(location, "classpath:")) {
            folder = main_.parent_path();
            take(location, "/");
        }
        const Path file = folder / location;
        const std::string ending = file.extension().string();
        if (location.find(':') != std::string_view::npos || location.starts_with('/') ||
            (ending != ".yml" && ending != ".yaml" && ending != ".properties"))
            return false;
        const bool found = addFile(file.string());
        for (const std::string& profile : profiles_.value_or(Profiles())) {
            const std::string name = fmt::format("{}-{}{}", file.stem().string(), profile, ending);
            if (addFile((file.parent_path() / name).string())) used_.insert(profile);
        }
        return found;
    }

    [[nodiscard]] Profiles profilesIn(const std::vector<Definition>& list) const {
        for (const Definition& item : list)
            if (item.value.ends_with('@'))
                throw InputError(
                    item.label() +
                    R"(: the build fills this in; name the profile in the scenario's "profiles" (init takes --profile NAME))");
        return base_.itemsOf(list);
    }

    Profiles activeProfiles() {
        Profiles named = profilesIn(base_.with({}).findList("spring.profiles.include"));
        const auto append = [&](const Profiles& more) {
            named.insert(named.end(), more.begin(), more.end());
        };
        for (auto document = documents_.rbegin(); document != documents_.rend(); ++document)
            append(profilesIn(listIn(**document, "spring.profiles.include")));
        append(request_->profiles.empty() ? profilesIn(base_.findList("spring.profiles.active"))
                                          : request_->profiles);
        if (named.empty()) named = profilesIn(base_.findList("spring.profiles.default"));
        if (named.empty()) named = {"default"};
        Profiles active;
        for (const std::string& profile : named) addWithGroup(profile, active);
        return active;
    }

    void addWithGroup(const std::string& profile, Profiles& active) {
        if (std::find(active.begin(), active.end(), profile) != active.end()) return;
        if (active.size() == limits::kSpringFiles)
            throw InputError(fmt::format("{}: more than {} profiles are active",
                                         printable(request_->file), limits::kSpringFiles));
        active.push_back(profile);
        std::vector<Definition> group = base_.findList("spring.profiles.group." + profile);
        for (Definition& member : group) member.key = "spring.profiles.group";
        for (const std::string& member : profilesIn(group)) {
            used_.insert(profile);
            addWithGroup(member, active);
        }
    }

    /// Spring passes over "PROD" for "prod" without a word.
    void noteIdleProfiles() {
        if (std::all_of(documents_.begin(), documents_.end(),
                        [](const Document* document) { return document->properties().empty(); }))
            notes_.push_back(printable(request_->file) +
                             ": no setting applies, so Spring's defaults hold");
        const std::vector<Definition> active = base_.findList("spring.profiles.active");
        if (!request_->profiles.empty() || !leftOutAny_) return;
        const Profiles named = profilesIn(active);
        if (std::any_of(named.begin(), named.end(),
                        [&](const std::string& profile) { return !used_.contains(profile); }))
            note(active[0],
                 "names a profile that no document or file is for; check its spelling and case");
    }

    /// The service may well get such a profile's settings from somewhere else.
    [[nodiscard]] std::vector<std::string> assumptions() const {
        const std::vector<Definition> active = base_.findList("spring.profiles.active");
        // A name that a placeholder gives could be any value of the file.
        const bool isPlain = std::all_of(active.begin(), active.end(), [](const Definition& each) {
            return each.value.find("${") == std::string::npos;
        });
        std::vector<std::string> sentences;
        for (const std::string& profile :
             request_->profiles.empty() ? profilesIn(active) : request_->profiles) {
            if (used_.contains(profile) || profile == "default") continue;
            const bool isNamed = isPlain || !request_->profiles.empty();
            sentences.push_back(fmt::format(
                "No file or document is for {}, so it is taken to change no pool.",
                isNamed ? "the profile " + inQuotes(profile) : "one of the active profiles"));
            if (!isNamed) break;
        }
        return sentences;
    }

    void noteMisuse() {
        for (const Document& document : base_.inVariables())
            notes_.insert(notes_.end(), document.notes.begin(), document.notes.end());
        for (const std::string& profile : request_->profiles)
            if (!used_.contains(profile))
                notes_.push_back(
                    fmt::format("{}: no document or file is for the profile {}; check its spelling",
                                printable(request_->file), inQuotes(profile)));
        noteIdleProfiles();
        const std::set<const Document*> unconditional(base_.documents().begin(),
                                                      base_.documents().end());
        for (const Document* document : documents_)
            for (const char* key : {"spring.profiles.active", "spring.profiles.include"})
                if (const auto list = listIn(*document, key);
                    !list.empty() && !unconditional.contains(document))
                    note(list[0], "is not used: Spring refuses it in a profile's own settings");
        if (main_.stem().string().starts_with("application-"))
            notes_.push_back(
                fmt::format("{} is read alone; to read it on top of the shared settings, name the "
                            "application{} beside it, and the profile",
                            printable(request_->file), printable(main_.extension().string())));
    }

    void note(const Definition& definition, std::string_view message) {
        notes_.push_back(fmt::format("{} {}", definition.label(), message));
    }

    const SpringRequest* request_;
    ConfigFiles* files_;
    Path main_;
    Environment base_;                  ///< Of the documents that need no profile.
    std::optional<Profiles> profiles_;  ///< Unknown in the first reading.
    std::set<std::string> used_;        ///< The profiles that made a difference.
    bool leftOutAny_ = false;
    std::vector<const Document*> documents_;
    std::vector<std::string> read_;
    std::vector<std::string> notes_;
};

}  // namespace

ConfigFiles::ConfigFiles(Reader reader) : reader_(reader ? std::move(reader) : readIfPresent) {}

const std::vector<Document>* ConfigFiles::documentsAt(const std::string& path) {
    auto found = files_.find(path);
    if (found == files_.end()) {
        std::optional<std::vector<Document>> documents;
        if (auto bytes = reader_(path)) documents = parseSpringFile({path, std::move(*bytes)});
        found = files_.emplace(path, std::move(documents)).first;
    }
    return found->second ? &*found->second : nullptr;
}

LoadedConfig loadConfig(const SpringRequest& request, ConfigFiles& files) {
    return ConfigLoader(request, files).load();
}

}  // namespace poolscope::sim::input
