#pragma once

#include <string_view>
#include <vector>

#include "model/runtime/time.hpp"
#include "sim/support/json_writer.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {

/// A writer that knows times, and leaves out the members that have their usual value.
class Members : public JsonWriter {
public:
    using JsonWriter::JsonWriter;

    template <class Value, class Usual>
    void unless(std::string_view name, const Value& value, const Usual& usual) {
        if (value != usual) member(name, value);
    }

    template <class Value>
    void list(std::string_view name, const std::vector<Value>& values) {
        key(name).beginArray();
        for (const Value& each : values) value(each);
        endArray();
    }

    void time(std::string_view name, Nanos value) { member(name, exactTimeText(value)); }

    void timeUnless(std::string_view name, Nanos value, Nanos usual) {
        if (value != usual) time(name, value);
    }
};

}  // namespace poolscope::sim::input
