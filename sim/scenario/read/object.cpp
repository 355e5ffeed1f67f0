#include "sim/scenario/read/object.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace poolscope::sim::input {

Object::Object(const Field& field, Words keys)
    : field_(field), keys_(keys), slots_(keys.size(), Slot{field.absent()}) {
    if (!field.isObject()) {
        field.expected("an object, in braces");
        return;
    }
    for (std::size_t i = 0; i < field.childCount(); ++i) place(field.child(i));
}

void Object::place(const Field& member) {
    const std::string_view key = member.key();
    const auto index = indexOfWord(key, keys_);
    if (!index) {
        if (const auto meant = meantWord(key, keys_)) slotFor(*meant).misspelt = true;
        member.failAtKey(fmt::format("unknown key {}{}", inQuotes(key), suggestion(key, keys_)));
    } else if (slots_[*index].member) {
        member.failAtKey(fmt::format("duplicate key {}; keep one", inQuotes(keys_[*index])));
    } else {
        slots_[*index].member = member;
    }
}

Object::Slot& Object::slotFor(std::string_view key) {
    return slots_.at(std::find(keys_.begin(), keys_.end(), key) - keys_.begin());
}

Field Object::operator[](std::string_view key) {
    Slot& slot = slotFor(key);
    slot.asked = true;
    return slot.member;
}

Field Object::required(std::string_view key, std::string_view example) {
    const Field member = (*this)[key];
    if (!member && field_.isObject() && !slotFor(key).misspelt)
        field_.fail(fmt::format(R"(missing key "{0}"; add it, as in "{0}": {1})", key, example));
    return member;
}

void Object::finish(std::string_view subject, const Field& decider) const {
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        const Field& member = slots_[i].member;
        if (!member || slots_[i].asked || decider.setting() > member.setting()) continue;
        const bool twoSettings = decider.setting() > 0 && decider.setting() < member.setting();
        member.failAtKey(fmt::format("\"{}\" does not apply to {}; remove it", keys_[i], subject),
                         twoSettings ? Severity::Impossible : Severity::Wrong);
    }
}

}  // namespace poolscope::sim::input
