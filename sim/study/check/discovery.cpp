#include "sim/study/check/discovery.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "sim/scenario/schema.hpp"
#include "sim/study/stored/stored_value.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/read_file.hpp"
#include "sim/text/spelling.hpp"
#include "sim/text/text_file.hpp"

namespace poolscope::sim {
namespace {

namespace fs = std::filesystem;

bool isFolder(const fs::path& path) {
    std::error_code ignored;
    return fs::is_directory(path, ignored);
}

/// A file that cannot be read is left for the scenario reader to report.
bool isOurOwnOutput(const fs::path& path) {
    try {
        if (!fs::is_regular_file(path)) return false;
        const input::TextFile file(path.string(), readFile(path.string(), limits::kScenarioBytes));
        return kBaselineFormat.marks(file.text) || kShardFormat.marks(file.text) ||
               isScenarioSchema(file.text);
    } catch (const std::runtime_error&) {
        return false;
    }
}

bool hasScenarioExtension(const fs::path& path) {
    const std::string extension = input::folded(path.extension().string());
    return extension == ".json" || extension == ".jsonc";
}

std::set<std::string> visibleEntriesOf(const fs::path& folder) {
    std::set<std::string> entries;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
        if (!entry.path().filename().string().starts_with('.'))
            entries.insert(entry.path().string());
    }
    return entries;
}

class Walk {
public:
    void start(const std::string& path) {
        if (path == "-" || !isFolder(path)) {
            addFile(path);
        } else if (!addFolder(path)) {
            found_.push_back({path, path + ": no scenario (*.json) is in this folder or below it"});
        }
    }

    [[nodiscard]] const std::vector<FoundPath>& found() const { return found_; }

private:
    /// Each of these returns whether there was anything to report, now or before.
    bool addFile(const fs::path& path) {
        if (isOurOwnOutput(path)) return false;
        if (isNew(path)) found_.push_back({path.string()});
        return true;
    }

    bool addFolder(const fs::path& folder) {
        if (!isNew(folder)) return true;
        try {
            bool any = false;
            for (const std::string& entry : visibleEntriesOf(folder)) {
                any |= isFolder(entry) ? addFolder(entry)
                                       : hasScenarioExtension(entry) && addFile(entry);
            }
            return any;
        } catch (const fs::filesystem_error& error) {
            found_.push_back(
                {folder.string(), fmt::format("{}: cannot read the folder: {}", folder.string(),
                                              error.code().message())});
            return true;
        }
    }

    /// Links may lead to one place twice, or in a circle.
    bool isNew(const fs::path& path) {
        std::error_code error;
        const fs::path real = fs::canonical(path, error);
        return seen_.insert(error ? path : real).second;
    }

    std::vector<FoundPath> found_;
    std::set<fs::path> seen_;
};

}  // namespace

std::vector<FoundPath> findScenarios(const std::vector<std::string>& paths) {
    Walk walk;
    for (const std::string& path : paths) walk.start(path);
    if (!walk.found().empty()) return walk.found();
    return {{paths.front(), paths.front() + ": this is a baseline or a shard, not a scenario"}};
}

}  // namespace poolscope::sim
