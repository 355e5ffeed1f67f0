#include <fmt/format.h>

#include <algorithm>

#include "sim/output/study/check_output.hpp"
#include "sim/output/study/check_words.hpp"
#include "sim/output/study/wording.hpp"
#include "sim/support/escape.hpp"

namespace poolscope::sim {
namespace {

struct Case {
    std::string name;
    CheckStatus status = CheckStatus::Passed;
    std::vector<std::string> lines;  ///< What is wrong. The first is the message.
};

struct Suite {
    std::string name;
    std::string file;
    std::vector<Case> cases;
};

Case caseOf(const Judgement& judgement, const Summary& summary) {
    Case test{expectationText(judgement.worst.expectation)};
    if (judgement.failures == 0) return test;
    test.status = CheckStatus::Failed;
    test.lines = {failureText(judgement, summary.seeds)};
    if (const Finding* finding = findingJudged(judgement, summary)) {
        test.lines.insert(test.lines.end(), {finding->message, finding->hint});
    }
    return test;
}

std::vector<Case> casesOf(const CheckReport& report, const CheckedScenario& scenario) {
    const Summary& summary = scenario.summary;
    if (summary.fault) return {{"runs", CheckStatus::Error, {summary.fault->message}}};
    std::vector<Case> cases;
    for (const Judgement& judgement : summary.judgements)
        cases.push_back(caseOf(judgement, summary));
    if (!summary.violations.empty())
        cases.push_back({"invariants", CheckStatus::Failed, summary.violations});
    if (report.guardsBaseline()) {
        Case& test = cases.emplace_back(
            Case{"baseline", scenario.drift.any() ? CheckStatus::Failed : CheckStatus::Passed});
        for (const CheckLine& line : driftLines(scenario)) test.lines.push_back(line.plain());
    }
    if (cases.empty()) cases.push_back({"runs"});
    return cases;
}

std::vector<Suite> suitesOf(const CheckReport& report) {
    std::vector<Suite> suites;
    for (const CheckedScenario& scenario : report.scenarios) {
        suites.push_back({scenario.name.empty() ? scenario.path : scenario.name, scenario.path,
                          casesOf(report, scenario)});
    }
    if (!report.guardsBaseline()) return suites;
    for (const std::string& path : report.missing) {
        suites.push_back({path,
                          path,
                          {{"baseline",
                            CheckStatus::Failed,
                            {fmt::format("missing: it is {}", kMissingRemark)}}}});
    }
    return suites;
}

std::string countsXml(const std::vector<Case>& cases) {
    const auto count = [&](CheckStatus status) {
        return std::count_if(cases.begin(), cases.end(),
                             [status](const Case& test) { return test.status == status; });
    };
    return fmt::format(R"(tests="{}" failures="{}" errors="{}")", cases.size(),
                       count(CheckStatus::Failed), count(CheckStatus::Error));
}

/// GitLab keeps one of the cases that have the same class and name, so the class is the file.
/// Jenkins splits it at the last dot, so its only dots are between folders: "pools.checkout".
std::string classOfFile(std::string_view file) {
    if (file.ends_with(".json")) file.remove_suffix(std::string_view(".json").size());
    while (file.starts_with("./") || file.starts_with('/')) file.remove_prefix(file.find('/') + 1);
    std::string name(file);
    std::replace(name.begin(), name.end(), '.', '_');
    std::replace(name.begin(), name.end(), '/', '.');
    return name;
}

std::string caseXml(const Case& test, const Suite& suite) {
    const std::string start =
        fmt::format(R"(    <testcase name="{0}" classname="{1}" file="{2}" time="0")",
                    xmlText(test.name), xmlText(classOfFile(suite.file)), xmlText(suite.file));
    if (test.status == CheckStatus::Passed) return start + "/>\n";
    std::string body;
    for (const std::string& line : test.lines) body += (body.empty() ? "" : "\n") + xmlText(line);
    const std::string& first = test.lines.front();
    return fmt::format("{0}>\n      <{1} message=\"{2}\">{3}</{1}>\n    </testcase>\n", start,
                       test.status == CheckStatus::Error ? "error" : "failure",
                       xmlText(first.substr(0, first.find('\n'))), body);
}

std::string suiteXml(const Suite& suite) {
    std::string xml =
        fmt::format("  <testsuite name=\"{}\" file=\"{}\" {} skipped=\"0\" time=\"0\">\n",
                    xmlText(suite.name), xmlText(suite.file), countsXml(suite.cases));
    for (const Case& test : suite.cases) xml += caseXml(test, suite);
    return xml + "  </testsuite>\n";
}

}  // namespace

// Every time is 0: readers want the attribute, and the same check must give the same bytes.
std::string checkJunit(const CheckReport& report) {
    std::string body;
    std::vector<Case> all;
    for (const Suite& suite : suitesOf(report)) {
        body += suiteXml(suite);
        all.insert(all.end(), suite.cases.begin(), suite.cases.end());
    }
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<testsuites name=\"poolscope\" {} time=\"0\">\n{}</testsuites>\n",
        countsXml(all), body);
}

}  // namespace poolscope::sim
