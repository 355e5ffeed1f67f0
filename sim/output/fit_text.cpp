#include "sim/output/fit_text.hpp"

#include <fmt/format.h>

#include <cmath>

#include "sim/scenario/starter/draft.hpp"
#include "sim/support/table.hpp"
#include "sim/support/text.hpp"
#include "sim/support/wrap.hpp"

namespace poolscope::sim {
namespace {

std::string fitTimeText(std::optional<Nanos> time) {
    return time ? timeText(input::roundedTime(static_cast<double>(*time))) : "-";
}

std::string fitPartText(double part, double whole) {
    return percentText(whole > 0 ? std::round(100 * part / whole) / 100 : 0);
}

}  // namespace

std::string fitText(const RecordedScenario& made, const std::vector<SourceFit>& fits) {
    constexpr std::size_t kWidth = 100;
    Table table({{"Source"},
                 {"Requests/s", Align::Right},
                 {"p50 recorded", Align::Right},
                 {"simulated", Align::Right},
                 {"p99 recorded", Align::Right},
                 {"simulated", Align::Right}});
    std::vector<std::string> poor;
    for (const SourceFit& fit : fits) {
        table.addRow({fit.recorded.name, numberText(fit.recorded.rate),
                      fitTimeText(fit.recorded.p50), fitTimeText(fit.p50),
                      fitTimeText(fit.recorded.p99), fitTimeText(fit.p99)});
        if (fit.isPoor()) poor.push_back(fit.recorded.name);
    }
    const input::CpuAccount& cpu = made.cpu;
    std::string words = fmt::format(
        "Pauses and waits for a CPU leave {} of the tasks' time unexplained. Of the JVM's CPU "
        "time, "
        "{} is unexplained and left out, mostly the JIT's. Another {} went to the collector and "
        "other threads, and is spread over the requests.",
        fitPartText(made.unexplainedTime, 1), fitPartText(cpu.other, cpu.total()),
        fitPartText(cpu.beside, cpu.total()));
    if (!poor.empty())
        words += fmt::format(
            "\nThe fit is poor for {}. Record again when the JVM is warm and the load is steady, "
            "or mend the steps by hand.",
            listText(poor, poor.size()));
    std::string text = table.text() + '\n';
    for (const std::string& line : wrap(words, kWidth)) text += line + '\n';
    return text;
}

}  // namespace poolscope::sim
