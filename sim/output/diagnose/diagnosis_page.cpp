#include <fmt/format.h>

#include "sim/output/diagnose/diagnosis_output.hpp"
#include "sim/output/diagnose/diagnosis_words.hpp"
#include "sim/output/page/page_shell.hpp"
#include "sim/support/escape.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

std::string_view classOf(Tone tone) {
    if (tone == Tone::Good) return "good";
    return tone == Tone::Bad || tone == Tone::Warning ? "bad" : "plain";
}

std::string partHtml(const DiagnosisPart& part) {
    std::string html = fmt::format(R"(<div class="card part {}"><h2>{}</h2><div>)",
                                   classOf(part.tone), part.label);
    for (const std::string& line : part.code)
        html += "<pre><code>" + xmlText(line) + "</code></pre>";
    for (const std::string& sentence : part.sentences) html += "<p>" + xmlText(sentence) + "</p>";
    return html + "</div></div>\n";
}

/// Where the requests' time goes, as one bar. The words are there for those who cannot see it.
std::string timeBar(const Scenario& scenario, const Observation& observed) {
    if (!observed.stopped.empty()) return "";
    const TimeAccounts& accounts = observed.result.timeSpent;
    const TimeSpent& time = scenario.sources.empty() ? accounts.pools.front() : accounts.requests;
    if (time.total() == 0) return "";
    const double queued = (time.queued + time.outside) / time.total();
    const double lost = time.lost() / time.total();
    return fmt::format(
        R"(<div class="split" role="img" aria-label="{0}" title="{0}"><i class="queued" style="flex:{1:.3f}"></i>)"
        R"(<i class="waiting" style="flex:{2:.3f}"></i><i class="working" style="flex:{3:.3f}"></i></div>)",
        fmt::format("{} queued, {} waiting, {} working", percentText(queued),
                    percentText(std::max(0.0, lost - queued)), percentText(1 - lost)),
        queued, std::max(0.0, lost - queued), 1 - lost);
}

std::string triedHtml(const Diagnosis& diagnosis) {
    const TriedTable tried = triedTable(diagnosis);
    if (tried.rows.empty()) return "";
    std::string html =
        R"(<section><h2>The same requests, with one change each</h2><div class="card scroll" tabindex="0"><table><thead><tr>)";
    for (const Column& column : tried.columns) html += "<th>" + xmlText(column.heading) + "</th>";
    html += "<th>where the time goes</th></tr></thead><tbody>";
    for (std::size_t row = 0; row < tried.rows.size(); ++row) {
        html += "<tr>";
        for (const Cell& cell : tried.rows[row])
            html +=
                fmt::format(R"(<td class="{}">{}</td>)", classOf(cell.tone), xmlText(cell.text));
        const Observation& observed =
            row == 0 ? diagnosis.asItIs : diagnosis.experiments[row - 1].observed;
        html += "<td>" + timeBar(diagnosis.scenario, observed) + "</td></tr>\n";
    }
    return html +
           R"(</tbody></table></div><p class="note key"><i class="queued"></i> waiting for a thread )"
           R"(<i class="waiting"></i> waiting for connections, CPUs or other tasks )"
           R"(<i class="working"></i> working, or calling a dependency</p></section>)";
}

}  // namespace

void writeDiagnosisPage(const Diagnosis& diagnosis, Sink& sink) {
    std::string body = R"(<section class="parts">)";
    for (const DiagnosisPart& part : diagnosisParts(diagnosis)) body += partHtml(part);
    writeStaticPage("diagnose", diagnosis.scenario.name, body + "</section>" + triedHtml(diagnosis),
                    sink);
}

}  // namespace poolscope::sim
