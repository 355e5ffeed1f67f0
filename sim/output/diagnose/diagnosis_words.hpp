#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/study/diagnose/diagnosis.hpp"
#include "sim/support/table.hpp"

/// What a diagnosis says, whatever the form. Users' names in it are unescaped.
namespace poolscope::sim {

struct DiagnosisPart {
    std::string_view label;
    std::vector<std::string> sentences;
    std::vector<std::string> code{};  ///< Lines to copy, which are never wrapped.
    Tone tone = Tone::Plain;
    bool isCodeLast = false;  ///< New steps are too long to read, so their sentence leads.
};

/// The goal, the verdict, the cause, the cure and the headroom: those that have something to say.
std::vector<DiagnosisPart> diagnosisParts(const Diagnosis& diagnosis);

/// The service as it is, and a row for each experiment. Without experiments it has no rows.
struct TriedTable {
    std::vector<Column> columns;
    std::vector<std::vector<Cell>> rows;
};

TriedTable triedTable(const Diagnosis& diagnosis);

/// Why it misses the goal, a line for each reason.
std::vector<std::string> missTexts(const Diagnosis& diagnosis);
std::vector<std::string> missTexts(const Experiment& experiment);

}  // namespace poolscope::sim
