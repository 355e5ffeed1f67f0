#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/runtime/time.hpp"
#include "sim/scenario/json/json.hpp"
#include "sim/scenario/read/faults.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {

/// A value of the scenario, which may be absent. Each way of reading it gives nothing if it is
/// absent or wrong, and records the fault if it is wrong, so that reading can always go on.
class Field {
public:
    Field(const Json* value, Faults& faults) : value_(value), faults_(&faults) {}

    explicit operator bool() const { return value_ != nullptr; }
    [[nodiscard]] bool isObject() const { return value_ != nullptr && value_->isObject(); }
    [[nodiscard]] bool isArray() const { return value_ != nullptr && value_->isArray(); }
    [[nodiscard]] bool isString() const { return value_ != nullptr && value_->isString(); }
    [[nodiscard]] Field absent() const { return {nullptr, *faults_}; }
    [[nodiscard]] Faults& faults() const { return *faults_; }

    /// These are empty or 0 if it is absent. The raw text of an array or an object is empty too.
    [[nodiscard]] std::string_view key() const;
    [[nodiscard]] std::string_view raw() const;
    [[nodiscard]] std::uint32_t setting() const;
    [[nodiscard]] std::size_t childCount() const;

    [[nodiscard]] Field child(std::size_t index) const {
        return {&value_->children[index], *faults_};
    }

    /// The member of that name, for a look ahead. Object reads members.
    [[nodiscard]] Field peek(std::string_view key) const;

    /// These record nothing for an absent field, whose absence is a fault of its own.
    std::nullopt_t fail(const std::string& message, Severity severity = Severity::Wrong) const;
    void failAtKey(const std::string& message, Severity severity = Severity::Wrong) const;

    /// Records "expected `what`, found ...".
    std::nullopt_t expected(std::string_view what) const;
    /// The same, unless a comma in the number is the cause.
    std::nullopt_t expectedNumber(std::string_view what) const;

    [[nodiscard]] std::optional<std::string> text() const;
    /// The raw text, and a fault for an array or an object.
    [[nodiscard]] std::string_view textOrNumber() const;
    /// Text that is neither empty nor past the limit on names.
    [[nodiscard]] std::optional<std::string> name() const;
    [[nodiscard]] std::optional<bool> flag() const;
    [[nodiscard]] std::optional<std::int64_t> whole(std::int64_t least, std::int64_t most) const;
    /// A Java int, or "unlimited".
    [[nodiscard]] std::optional<int> size(int least) const;
    [[nodiscard]] std::optional<double> number(double least, double most) const;
    /// From 0 to 1, or a percentage.
    [[nodiscard]] std::optional<double> share() const;
    [[nodiscard]] std::optional<Nanos> signedTime() const;
    [[nodiscard]] std::optional<Nanos> time() const;
    [[nodiscard]] std::optional<Nanos> positiveTime() const;
    /// The position of its word in `words`. `what` is a noun for them.
    [[nodiscard]] std::optional<std::size_t> oneOf(Words words, std::string_view what) const;
    [[nodiscard]] std::optional<std::size_t> oneOf(const NameIndex& names,
                                                   std::string_view what) const;
    /// `names` are in the order of the enumeration.
    template <class Enum>
    [[nodiscard]] std::optional<Enum> choice(Words names, std::string_view what) const {
        const auto index = oneOf(names, what);
        return index ? std::optional(static_cast<Enum>(*index)) : std::nullopt;
    }

    /// An array's items. `what` describes the array.
    [[nodiscard]] std::vector<Field> items(std::string_view what, std::size_t most) const;
    /// An array's items, or else the value itself.
    [[nodiscard]] std::vector<Field> oneOrSeveral(std::size_t most) const;

    /// The members of an object whose keys are the user's own names, which are added to `names`.
    [[nodiscard]] std::vector<Field> namedMembers(std::string_view what, std::size_t most,
                                                  NameIndex& names) const;

private:
    [[nodiscard]] bool isScalar() const;
    [[nodiscard]] bool hasAtMost(std::size_t children) const;

    const Json* value_;
    Faults* faults_;
};

/// Of two fields that disagree, the one to blame: a setting's if there is one, else the first.
Field blamed(const Field& first, const Field& second);

}  // namespace poolscope::sim::input
