#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "tests/support/play.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {

/// A scenario, and checks on its findings. Settings are as for --set.
struct Case {
    using Settings = std::vector<std::string>;

    std::string json;

    /// The run has this finding, and it says each of `parts`.
    void finds(const std::string& id, const std::vector<std::string>& parts,
               const Settings& settings = {}) const {
        const std::string said = textOf(&sim::Finding::message, id, settings);
        for (const std::string& part : parts) checkContains(said, part);
    }

    /// The first finding is this problem.
    void blames(const std::string& id, const std::string& subject,
                const Settings& settings = {}) const {
        const sim::Result result = play(json, settings);
        REQUIRE(result.hasProblem());
        CHECK(std::string(nameOf(result.findings[0].id)) == id);
        CHECK(result.findings[0].subject == subject);
    }

    void advises(const std::string& id, const std::string& part) const {
        checkContains(textOf(&sim::Finding::hint, id, {}), part);
    }

    void neverAdvises(const std::string& part) const {
        const std::string hints = textOf(&sim::Finding::hint, "", {});
        CAPTURE(hints);
        CHECK((!hints.empty() && !contains(hints, part)));
    }

    void isFreeOf(const std::string& id, const Settings& settings) const {
        const std::string said = textOf(&sim::Finding::message, id, settings);
        CAPTURE(said);
        CHECK(said.empty());
    }

    void isHealthyWith(const Settings& settings) const { isFreeOf("", settings); }

    void hasNoProblemWith(const Settings& settings) const {
        const sim::Result result = play(json, settings);
        const std::string first = result.findings.empty() ? "" : result.findings[0].message;
        CAPTURE(first);
        CHECK_FALSE(result.hasProblem());
    }

    /// The setting that the hint of never-shrinks gives.
    [[nodiscard]] std::string advisedKeepAlive() const {
        const std::string hint = textOf(&sim::Finding::hint, "never-shrinks", {});
        const std::string start = "Set keepAliveTime to ";
        REQUIRE(hint.starts_with(start));
        std::string time = hint.substr(start.size(), hint.find(',') - start.size());
        std::erase(time, ' ');
        return "pool.keepAliveTime=" + time;
    }

private:
    /// Of the findings with this id, or of all.
    [[nodiscard]] std::string textOf(std::string sim::Finding::*part, const std::string& id,
                                     const Settings& settings) const {
        std::string said;
        for (const sim::Finding& finding : play(json, settings).findings) {
            CHECK_FALSE((finding.hint.empty() || finding.subject.empty()));
            if (id.empty() || nameOf(finding.id) == id) said += finding.*part;
        }
        return said;
    }
};

}  // namespace poolscope::test
