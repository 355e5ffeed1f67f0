#include "sim/support/json_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/support/unicode.hpp"

namespace poolscope::sim {
namespace {

bool isPlainAscii(char byte) {
    const auto code = static_cast<unsigned char>(byte);
    return code >= 0x20 && code < 0x7F && byte != '"' && byte != '\\';
}

std::string unicodeEscape(char32_t code) {
    return fmt::format("\\u{:04x}", static_cast<unsigned>(code));
}

void appendCharacter(std::string& out, const Character& character) {
    constexpr std::string_view kSpecial = "\"\\\n\r\t";
    constexpr std::string_view kLetters = "\"\\nrt";
    if (const std::size_t index = kSpecial.find(character.bytes); index != std::string_view::npos) {
        out += '\\';
        out += kLetters[index];
    } else if (!character.valid || isControl(character.code)) {
        out += unicodeEscape(character.code);
    } else {
        out += character.bytes;
    }
}

}  // namespace

void appendJsonString(std::string& out, std::string_view text) {
    out += '"';
    while (!text.empty()) {
        std::size_t plain = 0;
        while (plain < text.size() && isPlainAscii(text[plain])) ++plain;
        out.append(text.data(), plain);
        text.remove_prefix(plain);
        if (!text.empty()) appendCharacter(out, takeCharacter(text));
    }
    out += '"';
}

void appendJsonNumber(std::string& out, double number) {
    if (!std::isfinite(number)) {
        out += "null";
    } else {
        out += number == 0 ? "0" : fmt::format("{}", number);
    }
}

std::string scriptSafeJson(std::string_view json) {
    // Valid JSON has these only inside strings, where an escape means the same.
    std::string safe;
    safe.reserve(json.size());
    for (std::size_t at = 0; at < json.size(); ++at) {
        const std::size_t start = at;
        while (at < json.size() && json[at] != '<' && json[at] != '>' && json[at] != '&') ++at;
        safe += json.substr(start, at - start);
        if (at < json.size()) safe += unicodeEscape(json[at]);
    }
    return safe;
}

JsonWriter& JsonWriter::beginObject(JsonLayout layout) { return open('{', layout); }
JsonWriter& JsonWriter::endObject() { return close('}'); }
JsonWriter& JsonWriter::beginArray(JsonLayout layout) { return open('[', layout); }
JsonWriter& JsonWriter::endArray() { return close(']'); }

JsonWriter& JsonWriter::key(std::string_view name) {
    value(name);
    *out_ += open_.back().layout == JsonLayout::Compact ? ":" : ": ";
    afterKey_ = true;
    return *this;
}

JsonWriter& JsonWriter::value(std::string_view text) {
    separate();
    appendJsonString(*out_, text);
    return *this;
}

JsonWriter& JsonWriter::value(double number) {
    separate();
    appendJsonNumber(*out_, number);
    return *this;
}

JsonWriter& JsonWriter::raw(std::string_view json) {
    separate();
    *out_ += json;
    return *this;
}

JsonWriter& JsonWriter::open(char bracket, JsonLayout layout) {
    separate();
    *out_ += bracket;
    open_.push_back({std::min(layout, open_.empty() ? layout_ : open_.back().layout)});
    return *this;
}

JsonWriter& JsonWriter::close(char bracket) {
    const Container closed = open_.back();
    open_.pop_back();
    if (closed.layout == JsonLayout::Pretty && !closed.empty) startLine();
    *out_ += bracket;
    return *this;
}

void JsonWriter::separate() {
    if (afterKey_ || open_.empty()) {
        afterKey_ = false;
        return;
    }
    Container& container = open_.back();
    if (!container.empty) *out_ += container.layout == JsonLayout::OneLine ? ", " : ",";
    if (container.layout == JsonLayout::Pretty) startLine();
    container.empty = false;
}

void JsonWriter::startLine() {
    *out_ += '\n';
    out_->append(2 * open_.size(), ' ');
}

}  // namespace poolscope::sim
