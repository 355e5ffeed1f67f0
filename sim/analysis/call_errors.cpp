#include "sim/analysis/call_errors.hpp"

namespace poolscope::sim {

void countCallError(std::vector<CallError>& errors, Nanos now, Verb verb, std::string_view error) {
    for (CallError& known : errors) {
        if (known.verb != verb || known.error != error) continue;
        ++known.count;
        known.last = now;
        return;
    }
    errors.push_back({verb, std::string(error), 1, now, now});
}

}  // namespace poolscope::sim
