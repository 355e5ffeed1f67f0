#pragma once

#include <list>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "sim/events/event.hpp"
#include "sim/support/output_file.hpp"

namespace poolscope::cli {

/// The files that one run writes, and the listeners that fill them. Until commit() none exists.
class RunOutputs {
public:
    sim::Sink& open(const std::string& path) { return files_.emplace_back(path); }

    template <class Listener, class... Arguments>
    Listener& attach(Arguments&&... arguments) {
        owned_.push_back(std::make_unique<Listener>(std::forward<Arguments>(arguments)...));
        listeners_.push_back(owned_.back().get());
        return static_cast<Listener&>(*owned_.back());
    }

    [[nodiscard]] const std::vector<sim::Listener*>& listeners() const { return listeners_; }

    void commit() {
        for (sim::OutputFile& file : files_) file.commit();
    }

private:
    std::list<sim::OutputFile> files_;
    std::vector<std::unique_ptr<sim::Listener>> owned_;
    std::vector<sim::Listener*> listeners_;
};

}  // namespace poolscope::cli
