#include <fmt/format.h>

#include <charconv>
#include <utility>

#include "sim/import/spring/document.hpp"
#include "sim/support/errors.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"
#include "sim/text/utf8.hpp"

namespace poolscope::sim::input {
namespace {

class PropertiesParser {
public:
    explicit PropertiesParser(const TextFile& file) : file_(&file), rest_(file.text) {}

    std::vector<Document> parse() {
        std::vector<Document> documents(1, Document(file_->name));
        char commentAbove = 0;
        std::size_t cancelledAt = 0;
        while (!rest_.empty()) {
            const std::string_view whole = takeLine();
            const std::string_view line = withoutIndent(whole);
            const char comment = line.starts_with('#') || line.starts_with('!') ? line[0] : '\0';
            // Dashes right under a comment are part of that comment.
            if (comment != 0 && comment != commentAbove && whole.substr(1).starts_with("---") &&
                trimmed(whole).size() == 4) {
                if (!documents.back().properties().empty()) documents.emplace_back(file_->name);
                cancelledAt = 0;
            } else if (comment != 0 && documents.size() > 1 &&
                       documents.back().properties().empty()) {
                // Spring takes back a separator if a comment comes before the next key.
                documents.pop_back();
                cancelledAt = line_;
            } else if (comment == 0 && !line.empty()) {
                Property property = readProperty(line, whole.size() - line.size() + 1);
                if (cancelledAt != 0 && sameWord(property.key, kOnProfile))
                    documents.back().notes.push_back(fmt::format(
                        "{}:{}: for Spring, this comment cancels the separator above it, so the "
                        "profile on line {} also governs the keys before it; move the comment down",
                        file_->name, std::exchange(cancelledAt, 0), property.at.line));
                documents.back().add(std::move(property));
            }
            commentAbove = comment;
        }
        return documents;
    }

private:
    static std::string_view withoutIndent(std::string_view line) {
        skipSpaces(line);
        return line;
    }

    static bool continues(std::string_view line) {
        const std::size_t backslashes = line.size() - (line.find_last_not_of('\\') + 1);
        return backslashes % 2 == 1;
    }

    std::string_view takeLine() {
        const std::string_view line = takeWhile(rest_, [](char c) { return c != '\n'; });
        take(rest_, "\n");
        ++line_;
        return line;
    }

    Property readProperty(std::string_view line, std::size_t column) {
        Property property{.at = {line_, column}};
        std::string joined;
        for (; continues(line); line = withoutIndent(takeLine()))
            joined += line.substr(0, line.size() - 1);
        std::string_view text = joined.append(line);
        property.key = trimmed(takeUnescaped(text, "=: \t\f"));
        skipSpaces(text);
        if (!take(text, "=")) take(text, ":");
        property.value = trimmed(takeUnescaped(text, ""));
        return property;
    }

    std::string takeUnescaped(std::string_view& text, std::string_view stops) const {
        constexpr std::string_view kLetters = "trnf";
        constexpr std::string_view kControls = "\t\r\n\f";
        std::string plain;
        while (!text.empty() && stops.find(text[0]) == std::string_view::npos) {
            const bool escaped = text.size() > 1 && take(text, "\\");
            const char c = text[0];
            text.remove_prefix(1);
            if (escaped && c == 'u')
                appendUtf8(plain, takeCode(text));
            else if (escaped && kLetters.find(c) != std::string_view::npos)
                plain += kControls[kLetters.find(c)];
            else
                plain += c;
        }
        return plain;
    }

    char32_t takeCode(std::string_view& text) const {
        unsigned code = 0;
        if (text.size() < 4 ||
            std::from_chars(text.data(), text.data() + 4, code, 16).ptr != text.data() + 4)
            throw InputError(fmt::format(
                R"({}:{}: \u needs four hexadecimal digits; for a backslash itself, write two)",
                file_->name, line_));
        text.remove_prefix(4);
        return code;
    }

    const TextFile* file_;
    std::string_view rest_;
    std::size_t line_ = 0;
};

}  // namespace

std::vector<Document> parseProperties(const TextFile& file) {
    return PropertiesParser(file).parse();
}

}  // namespace poolscope::sim::input
