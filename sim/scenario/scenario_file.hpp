#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "sim/scenario/scenario.hpp"
#include "sim/scenario/setting.hpp"

namespace poolscope::sim {

/// A scenario file that is parsed but not yet interpreted, so that a study can build it many times
/// with different settings. Copies are cheap, and build() may be called from several threads.
class ScenarioFile {
public:
    /// Gives the bytes of the log or Spring file at a path. Throws InputError.
    using LogLoader = std::function<std::string(const std::string& path)>;

    /// Reads `path`, or standard input for "-". Throws InputError.
    static ScenarioFile open(const std::string& path);

    /// `path` names the text in messages, and files are found relative to it: on disk, unless there
    /// is a `loader`. Throws InputError.
    static ScenarioFile fromText(std::string_view text, const std::string& path = "scenario.json",
                                 const LogLoader& loader = {});

    /// Applies the settings in order and checks the whole. Throws an InputError that lists every
    /// fault: an ImpossiblePool if all of them are values that cannot go together in a pool.
    [[nodiscard]] Scenario build(std::span<const Setting> given = {}) const;

private:
    struct Parsed;
    explicit ScenarioFile(std::shared_ptr<const Parsed> parsed);

    std::shared_ptr<const Parsed> parsed_;
};

}  // namespace poolscope::sim
