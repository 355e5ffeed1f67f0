#include "sim/scenario/read/java_names.hpp"

#include "sim/scenario/pool_format.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

/// Without `new`, a package, an outer class, type arguments or empty parentheses.
std::string_view simpleName(std::string_view name) {
    name = trimmed(name);
    take(name, "new ");
    if (name.ends_with("()")) name.remove_suffix(2);
    if (name.ends_with('>')) name = name.substr(0, name.find('<'));
    return name.substr(name.find_last_of(".$") + 1);
}

template <class Enum>
std::optional<Enum> readChoice(const Field& field, Words ours, Words java, std::string_view what) {
    if (const auto index = indexOfWord(simpleName(field.raw()), java))
        return static_cast<Enum>(*index);
    return field.choice<Enum>(ours, what);
}

}  // namespace

std::string_view plainQueueName(std::string_view name) {
    const auto index = indexOfWord(simpleName(name), kQueueClasses);
    return index ? kQueueTypeNames[*index] : name;
}

std::optional<PoolKind> readPoolKind(const Field& field) {
    for (std::size_t index = 0; index < kPoolKindNames.size(); ++index) {
        const auto kind = static_cast<PoolKind>(index);
        if (indexOfWord(simpleName(field.raw()), formatOf(kind).javaNames())) return kind;
    }
    return field.choice<PoolKind>(kPoolKindNames, "pool kind");
}

std::optional<QueueType> readQueueType(const Field& field) {
    return readChoice<QueueType>(field, kQueueTypeNames, kQueueClasses, "queue type");
}

std::optional<Rejection> readRejection(const Field& field) {
    return readChoice<Rejection>(field, kRejectionNames, kPolicyClasses, "rejection policy");
}

}  // namespace poolscope::sim::input
