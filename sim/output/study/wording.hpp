#pragma once

#include <span>
#include <string>
#include <vector>

#include "sim/scenario/setting.hpp"
#include "sim/study/runs/summary.hpp"

/// The phrases that the reports of all studies share. Users' names in them are unescaped.
namespace poolscope::sim {

/// "± 0.12 ms", or nothing where there is no margin.
std::string marginText(const Estimate& estimate, Unit unit);

/// "3.696 ms ± 0.12 ms".
std::string estimateText(const Estimate& estimate, Unit unit);

/// "seed 1", or "seeds 1 to 10".
std::string seedsText(Seeds seeds);

/// A sentence on what the figures of a table are.
std::string figuresNote(Seeds seeds);

/// "latency.p99 <= 300ms".
std::string expectationText(const Expectation& expectation);

/// "latency.p99: expected <= 300ms, got 412 ms (seed 3; 2 of 5 runs fail)".
std::string failureText(const Judgement& judgement, Seeds seeds);

/// The finding that a judgement is about, if it is about one that there was.
const Finding* findingJudged(const Judgement& judgement, const Summary& summary);

/// A text for each reason that the summary has not passed.
std::vector<std::string> failureTexts(const Summary& summary);

/// The value that decided a verdict, which may be more than its metric shows.
std::string judgedText(const Verdict& verdict);

/// "server.tomcat.threads.max=96  # application.yml:7", for each setting that Spring's files make,
/// and a comment for each that they cannot.
std::vector<std::string> springLines(const Scenario& scenario, std::span<const Setting> settings);

}  // namespace poolscope::sim
