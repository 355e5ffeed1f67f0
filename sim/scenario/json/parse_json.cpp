#include "sim/scenario/json/parse_json.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "sim/scenario/json/syntax.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/text/fault_list.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

using Kind = Json::Kind;

bool isNumberPart(char c) {
    return isDigit(c) || c == '.' || lower(c) == 'e' || c == '+' || c == '-';
}

/// Builds the tree from the parser's events. They carry no positions, so it follows them through
/// the text with a cursor of its own.
class TreeBuilder final : public nlohmann::json::json_sax_t {
public:
    explicit TreeBuilder(std::string_view text) : json_(strictJson(text)) {}

    std::optional<Json> build() {
        const char* begin = json_.data();
        if (!nlohmann::json::sax_parse(begin, begin + json_.size(), this)) return std::nullopt;
        // The parser takes a zero byte for the end.
        if (trimmed(rest()).empty()) return std::move(root_);
        fault_ = diagnose(json_, state_);
        return std::nullopt;
    }

    [[nodiscard]] const SyntaxFault& fault() const { return fault_; }

    bool null() override { return scalar(Kind::Null, "null"); }
    bool boolean(bool truth) override { return scalar(Kind::Boolean, truth ? "true" : "false"); }
    bool number_integer(number_integer_t /*value*/) override { return number(); }
    bool number_unsigned(number_unsigned_t /*value*/) override { return number(); }
    bool number_float(number_float_t /*value*/, const string_t& /*text*/) override {
        return number();
    }
    bool binary(binary_t& /*value*/) override { return false; }

    bool string(string_t& text) override { return scalar(Kind::String, text); }

    bool key(string_t& text) override {
        skipToToken();
        keyPlace_ = here();
        key_ = text;
        state_ = {endOfToken(json_, state_.offset), '}', true, false};
        return true;
    }

    bool start_object(std::size_t /*size*/) override { return open(Kind::Object); }
    bool start_array(std::size_t /*size*/) override { return open(Kind::Array); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                     const nlohmann::json::exception& error) override {
        constexpr int kNumberOverflow = 406;
        fault_ = diagnose(json_, state_);
        if (error.id == kNumberOverflow) fault_.message = "this number is too large";
        return false;
    }

private:
    [[nodiscard]] std::string_view rest() const {
        return std::string_view(json_).substr(state_.offset);
    }
    [[nodiscard]] Place here() const { return {0, static_cast<std::uint32_t>(state_.offset)}; }

    void skipToToken() { state_.offset = json_.find_first_not_of(" ,:", state_.offset); }

    void pass(std::size_t size, bool endsValue) {
        const int closer = open_.empty() ? 0 : open_.back()->isObject() ? '}' : ']';
        state_ = {state_.offset + size, static_cast<char>(closer), false, endsValue};
    }

    bool refuse(std::string message) {
        fault_ = {state_.offset, std::move(message)};
        return false;
    }

    /// Null past the limit on values.
    Json* add(Kind kind) {
        skipToToken();
        if (++values_ > limits::kJsonValues) {
            refuse("the file is past the limit of " + countText(limits::kJsonValues, "value"));
            return nullptr;
        }
        Json& value = open_.empty() ? root_ : open_.back()->children.emplace_back();
        value.kind = kind;
        value.place = here();
        value.keyPlace = state_.afterKey ? keyPlace_ : value.place;
        value.key = std::exchange(key_, {});
        return &value;
    }

    bool scalar(Kind kind, std::string_view text) {
        Json* value = add(kind);
        if (value == nullptr) return false;
        value->text = text;
        const std::size_t start = state_.offset;
        pass(kind == Kind::String ? endOfToken(json_, start) - start : text.size(), true);
        return true;
    }

    bool number() {
        skipToToken();
        std::string_view text = rest();
        return scalar(Kind::Number, takeWhile(text, isNumberPart));
    }

    bool open(Kind kind) {
        Json* value = add(kind);
        if (value == nullptr) return false;
        if (open_.size() == limits::kJsonDepth)
            return refuse(fmt::format("nested past the limit of {} levels", limits::kJsonDepth));
        open_.push_back(value);
        pass(1, false);
        return true;
    }

    bool close() {
        open_.pop_back();
        skipToToken();
        pass(1, true);
        return true;
    }

    std::string json_;
    ParserState state_;
    Json root_;
    std::vector<Json*> open_;
    std::string key_;
    Place keyPlace_;
    std::size_t values_ = 0;
    SyntaxFault fault_;
};

}  // namespace

Json parseJson(const TextFile& file) {
    TreeBuilder builder(file.text);
    auto root = builder.build();
    if (!root) failAt(file, builder.fault().offset, builder.fault().message);
    return std::move(*root);
}

std::optional<Json> tryParseJson(std::string_view text) { return TreeBuilder(text).build(); }

}  // namespace poolscope::sim::input
