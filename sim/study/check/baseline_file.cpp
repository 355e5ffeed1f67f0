#include "sim/study/check/baseline_file.hpp"

#include <filesystem>
#include <set>
#include <utility>

#include "sim/scenario/lessons/lessons.hpp"
#include "sim/study/check/drift.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/output_file.hpp"
#include "sim/support/read_file.hpp"

namespace poolscope::sim {
namespace {

namespace fs = std::filesystem;

bool isAbsent(const fs::path& path) {
    std::error_code ignored;
    return fs::status(path, ignored).type() == fs::file_type::not_found;
}

fs::path realFolderOf(const std::string& file) {
    const fs::path folder = fs::absolute(file).parent_path();
    std::error_code error;
    const fs::path real = fs::weakly_canonical(folder, error);
    return error ? folder : real;
}

bool hasNoFile(const std::string& scenario) {
    return scenario == "-" || scenario.starts_with(kLessonPrefix);
}

}  // namespace

BaselineFile::BaselineFile(std::string path, Purpose purpose, double tolerance)
    : path_(std::move(path)),
      folder_(realFolderOf(path_).string()),
      purpose_(purpose),
      tolerance_(tolerance) {
    const bool updates = purpose_ == Purpose::Update;
    if (path_ == "-" ? updates : isAbsent(path_)) {
        if (updates) return;
        throw InputError(path_ + ": there is no such baseline; make it with --update");
    }
    std::string text = readFile(path_, limits::kScenarioBytes);
    if (!updates || !text.empty()) baseline_ = parseBaseline(path_, std::move(text));
}

Drift BaselineFile::driftOf(const CheckedScenario& scenario) const {
    const auto stored = baseline_.find(keyOf(scenario.path));
    return stored == baseline_.end() ? Drift{.isNew = true}
                                     : driftFrom(stored->second, scenario, tolerance_);
}

void BaselineFile::apply(CheckReport& report) {
    std::set<std::string> checked;
    for (CheckedScenario& scenario : report.scenarios) {
        checked.insert(keyOf(scenario.path));
        if (!scenario.summary.fault) scenario.drift = driftOf(scenario);
    }
    for (const auto& entry : baseline_) {
        if (checked.contains(entry.first)) continue;
        (isGone(entry.first) ? report.missing : report.unchecked).push_back(entry.first);
    }
    report.baselinePath = path_;
    if (purpose_ == Purpose::Compare) {
        report.baselineUse = BaselineUse::Compared;
    } else if (report.count(CheckStatus::Error) > 0) {
        report.baselineUse = BaselineUse::Withheld;
    } else {
        store(report);
        report.baselineUse = BaselineUse::Updated;
    }
}

void BaselineFile::store(const CheckReport& report) {
    for (const std::string& key : report.missing) baseline_.erase(key);
    for (const CheckedScenario& scenario : report.scenarios) {
        baseline_[keyOf(scenario.path)] = snapshotOf(scenario);
    }
    writeFile(path_, baselineText(baseline_));
}

std::string BaselineFile::keyOf(const std::string& scenario) const {
    if (hasNoFile(scenario)) return scenario;
    const fs::path real = realFolderOf(scenario) / fs::path(scenario).filename();
    return real.lexically_relative(folder_).generic_string();
}

bool BaselineFile::isGone(const std::string& key) const {
    return !hasNoFile(key) && isAbsent(fs::path(folder_) / key);
}

}  // namespace poolscope::sim
