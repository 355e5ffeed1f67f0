#pragma once

#include <string_view>
#include <utility>

#include "sim/scenario/json/json.hpp"
#include "sim/text/spelling.hpp"

/// Finding and changing values in a scenario's tree.
namespace poolscope::sim::input {

/// The member with any spelling of that key, or null. `Tree` is Json, const or not.
template <class Tree>
Tree* memberOf(Tree& object, std::string_view key) {
    for (Tree& member : object.children)
        if (object.isObject() && sameWord(member.key, key)) return &member;
    return nullptr;
}

/// Makes the value the only member of an object: "linked" becomes {"type": "linked"}.
inline void spellOut(Json& value, std::string_view key) {
    Json member = value;
    member.key = key;
    value = {Json::Kind::Object, value.place, value.keyPlace, value.key, "", {std::move(member)}};
}

/// Gives the value, and all within it, one place.
inline void placeAt(Json& value, Place place) {
    value.place = value.keyPlace = place;
    for (Json& child : value.children) placeAt(child, place);
}

}  // namespace poolscope::sim::input
