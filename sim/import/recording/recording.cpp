#include "sim/import/recording/recording.hpp"

#include <algorithm>

namespace poolscope::sim::input {

void addWaitingClient(RecordedRequest& request, std::uint32_t pool) {
    Nanos end = 0;
    for (RecordedTask& task : request.tasks) {
        end = std::max(end, task.ended);
        task.parent = task.parent == kNothingRecorded ? 0 : task.parent + 1;
        for (RecordedStep& step : task.steps)
            if (step.subject != kNothingRecorded &&
                (step.kind == RecordedStep::Kind::Submit || step.kind == RecordedStep::Kind::Wait))
                ++step.subject;
    }
    request.tasks.insert(request.tasks.begin(),
                         {.pool = pool,
                          .ended = end,
                          .steps = {{.kind = RecordedStep::Kind::Submit, .subject = 1},
                                    {.kind = RecordedStep::Kind::Wait, .took = end}}});
}

}  // namespace poolscope::sim::input
