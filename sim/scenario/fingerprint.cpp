#include "sim/scenario/fingerprint.hpp"

#include "sim/scenario/scenario_writer.hpp"

namespace poolscope::sim {
namespace {

/// 64-bit FNV-1a.
class Hash {
public:
    void addByte(std::uint8_t byte) { value_ = (value_ ^ byte) * 0x100000001B3; }

    void addNumber(std::uint64_t number) {
        for (int shift = 0; shift < 64; shift += 8)
            addByte(static_cast<std::uint8_t>(number >> shift));
    }

    [[nodiscard]] std::uint64_t value() const { return value_; }

private:
    std::uint64_t value_ = 0xCBF29CE484222325;
};

void addRows(Hash& hash, const LogReplay& log) {
    hash.addByte(log.hasDurations ? 1 : 0);
    hash.addNumber(log.rows->size());
    if (log.spread != 0) hash.addNumber(log.offsetOf({log.spread}));
    for (const LogRow& row : *log.rows) {
        hash.addNumber(log.offsetOf(row));
        hash.addNumber(row.duration);
    }
}

}  // namespace

// The written form leaves out defaults, so a key that a later release adds changes no fingerprint.
std::uint64_t fingerprint(const Scenario& scenario) {
    Scenario essence{.seed = scenario.seed,
                     .pools = scenario.pools,
                     .timeline = scenario.timeline,
                     .sources = scenario.sources,
                     .machine = scenario.machine,
                     .resources = scenario.resources,
                     .dependencies = scenario.dependencies,
                     .until = scenario.until};
    Hash hash;
    for (Source& source : essence.sources) {
        auto* log = std::get_if<LogReplay>(&source.form);
        if (log == nullptr) continue;
        addRows(hash, *log);
        *log = {.file = "/"};
    }
    for (const char c : writeScenario(essence)) hash.addByte(static_cast<std::uint8_t>(c));
    return hash.value();
}

}  // namespace poolscope::sim
