#pragma once

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "sim/output/diagnose/diagnosis_output.hpp"
#include "sim/study/diagnose/diagnose.hpp"
#include "tests/support/play.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {

/// A scenario with its diagnosis. Settings are as for --set.
struct Diagnosed : sim::Diagnosis {
    explicit Diagnosed(const std::string& json, const std::vector<std::string>& words = {})
        : file(sim::ScenarioFile::fromText(json)) {
        for (const std::string& each : words) settings.push_back(sim::parseSetting(each));
        Diagnosis::operator=(sim::diagnose(file, settings, 4, {2}));
    }

    sim::ScenarioFile file;
    std::vector<sim::Setting> settings;

    /// "resource db, threads pool".
    [[nodiscard]] std::string causeNames() const {
        std::string names;
        for (const sim::NamedCause& cause : causes)
            names += (names.empty() ? "" : ", ") + std::string(cause.id) + " " + cause.subject;
        return names;
    }

    /// The report, with its lines joined again.
    [[nodiscard]] std::string text() const {
        std::string joined;
        for (const char each : sim::diagnosisText(*this)) {
            const char letter = each == '\n' ? ' ' : each;
            if (letter != ' ' || !joined.ends_with(' ')) joined += letter;
        }
        return joined;
    }

    [[nodiscard]] const sim::Experiment& firstCure(sim::ChangeNeeds needs) const {
        const sim::Experiment* found = nullptr;
        for (const sim::Experiment& each : experiments) {
            if (found == nullptr && each.cures && each.needs == needs) found = &each;
        }
        INFO(text());
        REQUIRE(found != nullptr);
        return *found;
    }

    /// The number that the best cure gives this key.
    [[nodiscard]] int cureFor(const std::string& key) const {
        INFO(text());
        REQUIRE(cure() != nullptr);
        for (const sim::Setting& each : cure()->settings) {
            if (each.key == key) return std::stoi(each.value);
        }
        return 0;
    }

    [[nodiscard]] std::vector<sim::Setting> settingsWith(const sim::Experiment& change) const {
        std::vector<sim::Setting> all = settings;
        all.insert(all.end(), change.settings.begin(), change.settings.end());
        return all;
    }

    /// With the change made, and the goal as its `expect`.
    [[nodiscard]] sim::Scenario changedBy(const sim::Experiment& change) const {
        sim::Scenario changed = file.build(settingsWith(change));
        changed.expect = goal.expect;
        return changed;
    }

    [[nodiscard]] sim::Diagnosis diagnosedAgain(const sim::Experiment& change) const {
        return sim::diagnose(file, settingsWith(change), 4, {2});
    }
};

}  // namespace poolscope::test
