#include "sim/scenario/read/apply_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/scenario/json/parse_json.hpp"
#include "sim/scenario/json/tree.hpp"
#include "sim/scenario/read/keys.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/text/quantity.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"
#include "sim/text/utf8.hpp"

namespace poolscope::sim::input {
namespace {

/// The parts of a dotted key that are still to be followed. `a[2]` is `a.2`.
class Path {
public:
    explicit Path(std::string_view key) : rest_(key) {}

    [[nodiscard]] bool empty() const { return rest_.empty(); }
    [[nodiscard]] std::string_view rest() const { return rest_; }
    [[nodiscard]] std::string_view next() const { return rest_.substr(0, endOfPart(0)); }

    /// The position of the longest of `names` that the path starts with, which is then taken.
    /// A name may hold dots.
    std::optional<std::size_t> takeName(const std::vector<std::string>& names) {
        std::vector<std::size_t> ends{endOfPart(0)};
        while (ends.back() < rest_.size()) ends.push_back(endOfPart(ends.back() + 1));
        for (; !ends.empty(); ends.pop_back()) {
            const auto found = find(rest_.substr(0, ends.back()), names);
            if (!found) continue;
            take(ends.back());
            return found;
        }
        return std::nullopt;
    }

    std::string_view take(std::size_t size) {
        const std::string_view taken = rest_.substr(0, size);
        rest_.remove_prefix(size);
        if (rest_.starts_with(']')) rest_.remove_prefix(1);
        if (rest_.starts_with('.') || rest_.starts_with('[')) rest_.remove_prefix(1);
        return taken;
    }

private:
    [[nodiscard]] std::size_t endOfPart(std::size_t start) const {
        return std::min(rest_.find_first_of(".[]", start), rest_.size());
    }

    static std::optional<std::size_t> find(std::string_view name,
                                           const std::vector<std::string>& names) {
        for (std::size_t i = 0; i < names.size(); ++i)
            if (names[i] == name) return i;
        for (std::size_t i = 0; i < names.size(); ++i)
            if (sameWord(names[i], name)) return i;
        return std::nullopt;
    }

    std::string_view rest_;
};

/// What a path may call each child: a key, a source's name or a task's id.
std::vector<std::string> childNames(Json& parent) {
    std::vector<std::string> names;
    const bool sources = sameWord(parent.key, "sources");
    for (Json& child : parent.children) {
        const Json* own = parent.isArray() ? memberOf(child, sources ? "name" : "id") : nullptr;
        if (parent.isObject() || own != nullptr)
            names.push_back(own != nullptr ? own->text : child.key);
        else
            names.push_back(sources ? defaultSourceName(names.size())
                                    : defaultTaskId(names.size()));
    }
    return names;
}

std::optional<std::size_t> takeIndex(Path& path, const std::vector<std::string>& names) {
    const std::string_view part = path.next();
    const auto index = parseDigits(part);
    if (!index || *index >= std::ssize(names)) return std::nullopt;
    path.take(part.size());
    return static_cast<std::size_t>(*index);
}

Json valueOf(const Setting& setting, Place place) {
    if (!isUtf8(setting.key) || !isUtf8(setting.value)) throw InputError("this is not UTF-8");
    // In `name=job #1`, the rest is no comment.
    const std::string_view text = trimmed(setting.value);
    auto parsed = tryParseJson(text);
    const bool whole = parsed && (parsed->kind >= Json::Kind::String || parsed->text == text);
    Json value =
        whole ? std::move(*parsed) : Json{.kind = Json::Kind::String, .text = std::string(text)};
    placeAt(value, place);
    return value;
}

/// Follows one setting's key through the tree. Throws an InputError if it leads nowhere.
class Assignment {
public:
    Assignment(const Setting& setting, Place place)
        : path_(setting.key), place_(place), value_(valueOf(setting, place)) {}

    void applyTo(Json& root) {
        Json* parent = &root;
        if (Json* pool = takeOnlyPool(root)) {
            if (path_.empty()) return replace(*pool);
            parent = pool;
        }
        for (int depth = 0; parent != nullptr; ++depth) {
            if (depth == limits::kJsonDepth) throw InputError("the key has too many parts");
            parent = step(*parent, depth == 1 && !sameWord(parent->key, "pool"));
        }
    }

private:
    /// `pool.` and `pools.NAME.` both reach a scenario's only pool, however the file names it.
    /// Setting the whole of another pool puts that beside it.
    Json* takeOnlyPool(Json& root) {
        Json* pool = memberOf(root, "pool");
        Json* pools = memberOf(root, "pools");
        Path rest = path_;
        const std::string_view first = rest.take(rest.next().size());
        if (sameWord(first, "pool") && pool == nullptr && pools != nullptr && pools->isObject()) {
            pool = pools->children.size() == 1 ? pools->children.data() : memberOf(*pools, "pool");
            if (pool == nullptr)
                throw InputError(
                    "the scenario has several pools; name one, as in pools.NAME.corePoolSize");
            path_ = rest;
            return pool;
        }
        if (!sameWord(first, "pools") || pool == nullptr || rest.empty()) return nullptr;
        if (rest.takeName({"pool"})) {
            path_ = rest;
            return pool;
        }
        if (rest.next() != rest.rest() || !value_.isObject())
            throw InputError(R"(the scenario's only pool is named "pool")");
        spellOut(*pool, "pool");
        pool->key = "pools";
        return nullptr;
    }

    /// Takes one part of the path. Gives the container to go on in, or null when all is done.
    Json* step(Json& parent, bool isSection) {
        if (sameWord(parent.key, "queue") && parent.isString()) spellOut(parent, "type");
        if (!parent.isObject() && !parent.isArray())
            throw InputError(
                fmt::format("{} is a single value here, with no {} inside; set the whole of it",
                            inQuotes(parent.key), inQuotes(path_.next())));
        const std::vector<std::string> names = childNames(parent);
        Path rest = path_;
        auto index = rest.takeName(names);
        if (!index && parent.isArray()) index = takeIndex(rest, names);
        if (!index) return create(parent, names, isSection);
        path_ = rest;
        Json& child = parent.children[*index];
        const bool isResource = isSection && sameWord(parent.key, "resources");
        if (isResource && !path_.empty() && !child.isObject()) spellOut(child, "permits");
        if (!path_.empty()) return &child;
        if (removes())
            parent.children.erase(parent.children.begin() + static_cast<std::ptrdiff_t>(*index));
        else if (isResource && child.isObject() && !value_.isObject())
            replaceMember(child, "permits");
        else
            replace(child);
        return nullptr;
    }

    Json* create(Json& parent, const std::vector<std::string>& names, bool isSection) {
        const auto is = [&](std::string_view section) {
            return isSection && sameWord(parent.key, section);
        };
        const bool keyIsRest = is("expect") || (is("resources") && !endsInKey(kResourceKeys)) ||
                               isPercentile(path_.rest());
        const std::string_view key =
            path_.take(keyIsRest ? path_.rest().size() : path_.next().size());
        const std::vector<std::string_view> known(names.begin(), names.end());
        const bool insideUnknown = (is("pools") || is("resources") || is("dependencies") ||
                                    sameWord(parent.key, "sources")) &&
                                   !path_.empty();
        const bool isSlip = (removes() || is("resources")) && key.size() > 2 && !is("expect") &&
                            misspeltWord(key, known);
        if (parent.isArray() || insideUnknown || isSlip)
            throw InputError(
                fmt::format("there is no {} here{}", inQuotes(key), suggestion(key, known)));
        if (removes()) return nullptr;
        Json& child = parent.children.emplace_back(
            Json{Json::Kind::Object, place_, place_, std::string(key)});
        if (!path_.empty()) return &child;
        replace(child);
        return nullptr;
    }

    void replace(Json& target) {
        if (sameWord(target.key, "queue") && target.isObject() && value_.isString())
            return replaceMember(target, "type");
        value_.key = target.key;
        target = std::move(value_);
    }

    void replaceMember(Json& object, std::string_view key) {
        std::erase_if(object.children,
                      [&](const Json& member) { return sameWord(member.key, key); });
        value_.key = key;
        object.children.push_back(std::move(value_));
    }

    /// Whether what is left of the path is a name and then one of the keys.
    [[nodiscard]] bool endsInKey(Words keys) const {
        const std::size_t dot = path_.rest().rfind('.');
        return dot != std::string_view::npos && indexOfWord(path_.rest().substr(dot + 1), keys);
    }

    /// Whether it is like "p99.9".
    static bool isPercentile(std::string_view key) {
        return take(key, "p") && startsWithDigit(key) &&
               key.find_first_not_of("0123456789.") == std::string_view::npos;
    }

    [[nodiscard]] bool removes() const { return value_.kind == Json::Kind::Null; }

    Path path_;
    Place place_;
    Json value_;
};

}  // namespace

void applySettings(Json& root, std::span<const Setting> settings, Faults& faults) {
    if (!root.isObject()) return;
    for (std::uint32_t number = 1; number <= settings.size(); ++number) {
        try {
            Assignment(settings[number - 1], {.setting = number}).applyTo(root);
        } catch (const InputError& error) {
            faults.addToSetting(number, error.what());
        }
    }
}

}  // namespace poolscope::sim::input
