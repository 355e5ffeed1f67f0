#include "sim/scenario/read/field.hpp"

#include <fmt/format.h>

#include <array>
#include <limits>

#include "sim/scenario/json/tree.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/text/decimal.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/quantity.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

constexpr int kIntMax = std::numeric_limits<int>::max();
constexpr int kIntMin = std::numeric_limits<int>::min();

std::string describe(const Json& value) {
    if (value.isArray()) return value.children.empty() ? "an empty list" : "a list";
    if (value.isObject()) return "an object";
    return value.isString() ? inQuotes(value.text) : shortened(value.text);
}

bool hasCommaBetweenDigits(std::string_view text) {
    const std::size_t comma = text.find(',');
    return comma != std::string_view::npos && comma > 0 && isDigit(text[comma - 1]) &&
           startsWithDigit(text.substr(comma + 1));
}

std::optional<std::string> nameFault(std::string_view name) {
    if (trimmed(name).empty()) return "a name cannot be empty";
    if (name.size() <= limits::kNameBytes) return std::nullopt;
    return "this name is past the limit of " + countText(limits::kNameBytes, "byte");
}

}  // namespace

std::string_view Field::key() const { return *this ? value_->key : std::string_view(); }
std::string_view Field::raw() const { return *this ? value_->text : std::string_view(); }
std::uint32_t Field::setting() const { return *this ? value_->place.setting : 0; }
std::size_t Field::childCount() const { return *this ? value_->children.size() : 0; }

Field Field::peek(std::string_view key) const {
    return {*this ? memberOf(*value_, key) : nullptr, *faults_};
}

std::nullopt_t Field::fail(const std::string& message, Severity severity) const {
    if (*this) faults_->add(*value_, value_->place, message, severity);
    return std::nullopt;
}

void Field::failAtKey(const std::string& message, Severity severity) const {
    if (*this) faults_->add(*value_, value_->keyPlace, message, severity);
}

std::nullopt_t Field::expected(std::string_view what) const {
    if (*this) fail(fmt::format("expected {}, found {}", what, describe(*value_)));
    return std::nullopt;
}

std::nullopt_t Field::expectedNumber(std::string_view what) const {
    if (hasDoubtfulPoint(raw()))
        return expected(std::string(what) +
                        " without a point, which could be a thousands separator");
    return hasCommaBetweenDigits(raw()) ? fail(commaFaultText(raw())) : expected(what);
}

bool Field::isScalar() const {
    return *this && value_->kind != Json::Kind::Null && !isArray() && !isObject();
}

std::optional<std::string> Field::text() const {
    if (!isScalar()) return expected("text");
    return value_->text;
}

std::string_view Field::textOrNumber() const {
    if (isObject() || isArray()) expected("text or a number");
    return raw();
}

std::optional<std::string> Field::name() const {
    if (!isScalar()) return expected("a name");
    if (const auto fault = nameFault(raw())) return fail(*fault);
    return value_->text;
}

std::optional<bool> Field::flag() const {
    constexpr std::array<std::string_view, 2> kTruths{"false", "true"};
    if (const auto truth = indexOfWord(raw(), kTruths)) return *truth == 1;
    return expected("true or false");
}

std::optional<std::int64_t> Field::whole(std::int64_t least, std::int64_t most) const {
    if (!*this) return std::nullopt;
    const auto number = parseWhole(raw());
    if (number && *number >= least && *number <= most) return number;
    return expectedNumber(
        fmt::format("a whole number from {} to {}", countText(least), countText(most)));
}

std::optional<int> Field::size(int least) const {
    if (!*this) return std::nullopt;
    if (const auto size = parseSize(raw()); size && *size >= least) return size;
    if (const auto any = parseDecimal(raw()); any && any->toDouble() > kIntMax)
        return expected(fmt::format("at most {}, or \"unlimited\"", countText(kIntMax)));
    return expectedNumber(least == kIntMin ? "a whole number"
                                           : fmt::format("a whole number, at least {}", least));
}

std::optional<double> Field::number(double least, double most) const {
    if (!*this) return std::nullopt;
    const auto number = parseDecimal(raw());
    if (number && number->toDouble() >= least && number->toDouble() <= most)
        return number->toDouble();
    return expectedNumber(
        fmt::format("a number from {} to {}", numberText(least), numberText(most)));
}

std::optional<double> Field::share() const {
    if (!*this) return std::nullopt;
    const auto share = parseRatio(raw());
    if (share && *share >= 0 && *share <= 1) return share;
    return expectedNumber(R"(a share from 0 to 1, or a percentage such as "5%")");
}

std::optional<Nanos> Field::signedTime() const {
    if (!isScalar()) return expected(R"(a time such as "100ms" or "1.5s")");
    const ParsedTime time = parseTime(raw());
    if (time.ok()) return time.value;
    return fail(timeFaultText(time.fault, raw()));
}

std::optional<Nanos> Field::time() const {
    const auto time = signedTime();
    if (time && *time < 0) return expected("a time of 0 or more");
    return time;
}

std::optional<Nanos> Field::positiveTime() const {
    const auto time = signedTime();
    if (time && *time <= 0) return expected("a time above 0");
    return time;
}

std::optional<std::size_t> Field::oneOf(Words words, std::string_view what) const {
    if (!*this) return std::nullopt;
    if (!isScalar()) return expected(listOf(words));
    if (const auto index = indexOfWord(raw(), words)) return index;
    return fail(fmt::format("unknown {} {}{}", what, inQuotes(raw()), suggestion(raw(), words)));
}

std::optional<std::size_t> Field::oneOf(const NameIndex& names, std::string_view what) const {
    if (!*this) return std::nullopt;
    if (!isScalar()) return expected(fmt::format("the name of a {}", what));
    if (const auto index = names.find(raw())) return index;
    const auto known = names.names();
    const std::string section = what == "dependency" ? "dependencies" : std::string(what) + "s";
    return fail(fmt::format(
        "unknown {} {}{}", what, inQuotes(raw()),
        known.empty() ? fmt::format("; declare it in \"{}\"", section) : suggestion(raw(), known)));
}

bool Field::hasAtMost(std::size_t children) const {
    if (childCount() <= children) return true;
    fail(fmt::format("there are {}, past the limit of {}", countText(childCount()),
                     countText(children)));
    return false;
}

std::vector<Field> Field::items(std::string_view what, std::size_t most) const {
    if (!isArray()) expected(what);
    if (!isArray() || !hasAtMost(most)) return {};
    std::vector<Field> items;
    items.reserve(childCount());
    for (std::size_t i = 0; i < childCount(); ++i) items.push_back(child(i));
    return items;
}

std::vector<Field> Field::oneOrSeveral(std::size_t most) const {
    return *this && !isArray() ? std::vector{*this} : items("a list", most);
}

std::vector<Field> Field::namedMembers(std::string_view what, std::size_t most,
                                       NameIndex& names) const {
    if (!isObject()) expected(what);
    if (!isObject() || !hasAtMost(most)) return {};
    std::vector<Field> members;
    for (std::size_t i = 0; i < childCount(); ++i) {
        const Field member = child(i);
        if (const auto fault = nameFault(member.key()))
            member.failAtKey(*fault);
        else if (!names.add(member.key()))
            member.failAtKey(fmt::format("duplicate key {}; keep one", inQuotes(member.key())));
        else
            members.push_back(member);
    }
    return members;
}

Field blamed(const Field& first, const Field& second) {
    return !first || second.setting() > first.setting() ? second : first;
}

}  // namespace poolscope::sim::input
