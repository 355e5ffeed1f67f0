#include "sim/import/spring/profiles.hpp"

#include <algorithm>

#include "sim/support/limits.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

std::string_view takeProfileName(std::string_view& text) {
    return trimmed(takeWhile(
        text, [](char c) { return std::string_view("()&|!").find(c) == std::string_view::npos; }));
}

struct ProfileExpression {
    std::string_view rest;
    std::span<const std::string> active;

    bool takeSign(std::string_view sign) {
        skipSpaces(rest);
        return take(rest, sign);
    }

    std::optional<bool> takeChain(std::size_t depth) {
        auto holds = takeOperand(depth);
        skipSpaces(rest);
        const std::string_view sign = rest.starts_with('&') ? "&" : "|";
        while (holds && takeSign(sign)) {
            const auto next = takeOperand(depth);
            if (!next) return std::nullopt;
            holds = sign == "&" ? *holds && *next : *holds || *next;
        }
        return holds;
    }

    std::optional<bool> takeOperand(std::size_t depth) {
        if (depth > limits::kYamlDepth) return std::nullopt;
        if (takeSign("!")) {
            const auto holds = takeOperand(depth + 1);
            return holds ? std::optional(!*holds) : std::nullopt;
        }
        if (takeSign("(")) {
            const auto holds = takeChain(depth + 1);
            return takeSign(")") ? holds : std::nullopt;
        }
        const std::string_view name = takeProfileName(rest);
        if (name.empty()) return std::nullopt;
        return std::find(active.begin(), active.end(), name) != active.end();
    }
};

}  // namespace

std::optional<bool> profilesMatch(std::string_view expression,
                                  std::span<const std::string> active) {
    ProfileExpression parser{expression, active};
    const auto holds = parser.takeChain(0);
    return trimmed(parser.rest).empty() ? holds : std::nullopt;
}

bool namesProfile(std::string_view expression, std::string_view profile) {
    for (; takeProfileName(expression) != profile; expression.remove_prefix(1))
        if (expression.empty()) return false;
    return true;
}

}  // namespace poolscope::sim::input
