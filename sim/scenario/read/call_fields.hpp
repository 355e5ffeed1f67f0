#pragma once

#include <optional>
#include <string_view>

#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/object.hpp"

namespace poolscope::sim::input {

/// A call's object as its verb sees it: a key that the verb does not take reads as absent, and is
/// left for Object::finish() to report.
class CallFields {
public:
    /// `possible` are the keys that can stand in this place. Without a verb all of them are read,
    /// so that a wrong `do` hides no other fault.
    CallFields(Object& keys, std::optional<Verb> verb, CallKeys possible)
        : keys_(&keys), verb_(verb ? infoOf(*verb) : VerbInfo{.optional = possible}) {
        verb_.optional &= possible;
    }

    /// `example` is a value for it, in case the verb requires it.
    Field get(CallKeys key, std::string_view example = {}) {
        if ((verb_.required & key) != 0) return keys_->required(keyName(key), example);
        return verb_.has(key) ? (*keys_)[keyName(key)] : keys_->field().absent();
    }

    [[nodiscard]] const VerbInfo& verb() const { return verb_; }
    /// Where to report that the verb is wrong here.
    [[nodiscard]] Field verbField() const { return keys_->field().peek("do"); }
    [[nodiscard]] const Field& whole() const { return keys_->field(); }

private:
    Object* keys_;
    VerbInfo verb_;
};

}  // namespace poolscope::sim::input
