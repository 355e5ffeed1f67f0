#include "sim/study/stored/stored_value.hpp"

#include <fmt/format.h>

#include <charconv>

#include "sim/support/errors.hpp"
#include "sim/text/decimal.hpp"

namespace poolscope::sim {

const input::Json* StoredValue::find(std::string_view key) const {
    if (!json_->isObject()) refuse("an object");
    for (const input::Json& child : json_->children) {
        if (child.key == key) return &child;
    }
    return nullptr;
}

StoredValue StoredValue::operator[](std::string_view key) const {
    if (const input::Json* member = find(key)) return StoredValue(*member);
    refuse(fmt::format("a key \"{}\"", key));
}

std::vector<StoredValue> StoredValue::children() const {
    return {json_->children.begin(), json_->children.end()};
}

std::vector<StoredValue> StoredValue::members() const {
    if (!json_->isObject()) refuse("an object");
    return children();
}

std::vector<StoredValue> StoredValue::items() const {
    if (!json_->isArray()) refuse("a list");
    return children();
}

const std::string& StoredValue::text() const {
    if (!json_->isString()) refuse("a string");
    return json_->text;
}

bool StoredValue::truth() const {
    if (json_->kind != input::Json::Kind::Boolean) refuse("true or false");
    return json_->text == "true";
}

std::optional<double> StoredValue::numberOrNull() const {
    if (json_->kind == input::Json::Kind::Null) return std::nullopt;
    const std::optional<input::Decimal> number = input::parseDecimal(json_->text);
    if (json_->kind != input::Json::Kind::Number || !number) refuse("a number or null");
    return number->toDouble();
}

std::uint64_t StoredValue::whole(std::uint64_t least, std::uint64_t most) const {
    std::uint64_t number = 0;
    const char* end = json_->text.data() + json_->text.size();
    const std::from_chars_result read = std::from_chars(json_->text.data(), end, number);
    if (json_->kind != input::Json::Kind::Number || read.ec != std::errc() || read.ptr != end) {
        refuse("a whole number");
    }
    if (number < least || number > most) refuse(fmt::format("a number from {} to {}", least, most));
    return number;
}

void StoredValue::refuse(std::string_view expected) const {
    throw Damage(fmt::format("expected {}", expected), json_->place.offset);
}

void StoredFormat::writeMark(JsonWriter& json) const {
    json.member("format", fmt::format("poolscope-{}", noun)).member("version", version);
}

bool StoredFormat::marks(std::string_view text) const {
    constexpr std::size_t kStart = 200;
    const std::string_view start = text.substr(0, kStart);
    const std::size_t key = start.find("\"format\"");
    return start.find(fmt::format("\"poolscope-{}\"", noun), key) != std::string_view::npos;
}

void StoredFormat::checkVersion(StoredValue root, const std::string& file) const {
    const std::uint64_t found = root["version"].whole(1);
    if (found <= version) return;
    throw InputError(
        fmt::format("{}: this {} has version {}, and this poolscope reads up to "
                    "version {}; upgrade poolscope",
                    file, noun, found, version));
}

}  // namespace poolscope::sim
