#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <deque>
#include <set>
#include <sstream>

#include "sim/import/spring/document.hpp"
#include "sim/import/spring/values.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

struct YamlNode {
    enum class Kind : std::uint8_t { Scalar, List, Map };

    Kind kind = Kind::Scalar;
    LineAndColumn at;
    std::string text;
    bool plain = false;                     ///< Without quotes or a tag, so it may be a number.
    std::vector<const YamlNode*> children;  ///< A map has a key, a value, a key, ...
};

[[noreturn]] void failInYaml(const TextFile& file, std::size_t line, std::string_view message) {
    throw InputError(fmt::format("{}:{}: {}", file.name, line, message));
}

[[noreturn]] void failTooDeep(const TextFile& file, std::size_t line) {
    failInYaml(file, line,
               "this is nested past the limit of " + countText(limits::kYamlDepth, "level"));
}

/// One document's nodes. An alias shares its anchor's node, and so costs nothing yet.
class YamlTree : public YAML::EventHandler {
public:
    explicit YamlTree(const TextFile& file) : file_(&file) {}

    [[nodiscard]] const YamlNode& root() const { return nodes_.front(); }

    void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
    void OnDocumentEnd() override {}
    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override { add(mark, anchor); }
    void OnAlias(const YAML::Mark& /*mark*/, YAML::anchor_t anchor) override {
        open_.back()->children.push_back(anchors_.at(anchor));
    }
    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& value) override {
        YamlNode& node = add(mark, anchor);
        node.text = value;
        node.plain = tag == "?" || tag.ends_with(":int");
    }
    void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value /*style*/) override {
        enter(add(mark, anchor), YamlNode::Kind::List);
    }
    void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value /*style*/) override {
        enter(add(mark, anchor), YamlNode::Kind::Map);
    }
    void OnSequenceEnd() override { open_.pop_back(); }
    void OnMapEnd() override { open_.pop_back(); }

private:
    YamlNode& add(const YAML::Mark& mark, YAML::anchor_t anchor) {
        YamlNode& node = nodes_.emplace_back();
        node.at = {static_cast<std::size_t>(mark.line + 1),
                   static_cast<std::size_t>(mark.column + 1)};
        if (nodes_.size() > 2 * limits::kYamlValues)
            failInYaml(*file_, node.at.line,
                       "the file is past the limit of " + countText(limits::kYamlValues, "value"));
        if (anchor != YAML::NullAnchor) anchors_[anchor] = &node;
        if (!open_.empty()) open_.back()->children.push_back(&node);
        return node;
    }

    void enter(YamlNode& node, YamlNode::Kind kind) {
        node.kind = kind;
        open_.push_back(&node);
        if (open_.size() > limits::kYamlDepth) failTooDeep(*file_, node.at.line);
    }

    const TextFile* file_;
    std::deque<YamlNode> nodes_;
    std::vector<YamlNode*> open_;
    std::map<YAML::anchor_t, const YamlNode*> anchors_;
};

/// Turns trees into dotted keys, within one budget for the whole file.
class YamlFlattener {
public:
    explicit YamlFlattener(const TextFile& file) : file_(&file) {}

    Document flatten(const YamlNode& root) {
        Document document(file_->name);
        if (root.kind == YamlNode::Kind::Map)
            add(document, "", root, root.at, 0);
        else if (root.kind == YamlNode::Kind::List || !root.text.empty())
            failInYaml(*file_, root.at.line,
                       R"(expected keys with values, as in "server:"; YAML has ": " and not "=")");
        return document;
    }

private:
    using Member = std::pair<const YamlNode*, const YamlNode*>;

    void spend(std::size_t bytes, std::size_t line, std::size_t depth) {
        constexpr std::size_t kBytesOfAValue = 200;
        if (depth > limits::kYamlDepth) failTooDeep(*file_, line);
        values_ += 1 + bytes / kBytesOfAValue;
        if (values_ > limits::kYamlValues)
            failInYaml(*file_, line,
                       "with its aliases expanded, the file is past the limit of " +
                           countText(limits::kYamlValues, "value"));
    }

    void add(Document& document, const std::string& key, const YamlNode& node, LineAndColumn at,
             std::size_t depth) {
        spend(key.size() + node.text.size(), at.line, depth);
        // To YAML, "{{ name }}" is a map whose key is a map.
        if (node.kind == YamlNode::Kind::Map && node.children.size() == 2 && !key.empty() &&
            node.children[0]->kind == YamlNode::Kind::Map) {
            document.add({key, "", at, true});
        } else if (node.kind == YamlNode::Kind::Map) {
            std::vector<Member> members;
            std::set<std::string_view> seen;
            gather(node, members, seen, depth);
            for (const auto& [name, value] : members)
                add(document,
                    key + (key.empty() || name->text.starts_with('[') ? "" : ".") + name->text,
                    *value, name->at, depth + 1);
        } else if (node.children.empty()) {
            document.add({key, node.plain ? withYamlNumberInDecimal(node.text) : node.text, at});
        } else {
            for (std::size_t i = 0; i < node.children.size(); ++i)
                add(document, fmt::format("{}[{}]", key, i), *node.children[i], at, depth + 1);
        }
    }

    /// A map's own members, and then those that its "<<" keys merge in and that it lacks.
    void gather(const YamlNode& map, std::vector<Member>& members, std::set<std::string_view>& seen,
                std::size_t depth) {
        std::set<std::string_view> own;
        std::vector<const YamlNode*> merged;
        spend(0, map.at.line, depth);
        for (std::size_t i = 0; i + 1 < map.children.size(); i += 2) {
            const YamlNode* name = map.children[i];
            const YamlNode* value = map.children[i + 1];
            if (name->kind != YamlNode::Kind::Scalar) continue;
            if (name->plain && name->text == "<<") {
                if (value->kind != YamlNode::Kind::List)
                    merged.push_back(value);
                else
                    merged.insert(merged.end(), value->children.begin(), value->children.end());
            } else if (!own.insert(name->text).second) {
                failInYaml(*file_, name->at.line,
                           "this key is in its map twice, and Spring would not start; keep one, or "
                           R"(put "---" between documents)");
            } else if (seen.insert(name->text).second) {
                members.emplace_back(name, value);
            } else {
                spend(name->text.size(), name->at.line, depth);
            }
        }
        for (const YamlNode* other : merged) {
            if (other->kind != YamlNode::Kind::Map)
                failInYaml(*file_, map.at.line, R"("<<" needs a map, or a list of maps)");
            gather(*other, members, seen, depth + 1);
        }
    }

    const TextFile* file_;
    std::size_t values_ = 0;
};

/// yaml-cpp reads a whole line's brackets ahead, at some hundred bytes each, before it reports one.
void checkBrackets(const TextFile& file) {
    constexpr std::size_t kMostOpen = 10'000;
    std::size_t open = 0;
    std::size_t line = 1;
    for (const char c : file.text) {
        line += c == '\n';
        if ((c == ']' || c == '}') && open > 0) --open;
        if ((c == '[' || c == '{') && ++open > kMostOpen) failTooDeep(file, line);
    }
}

/// Maven fills in "@name@" before Spring sees the file. No YAML value may start with "@".
std::string withoutMavenMarks(std::string text) {
    for (const std::string_view start : {": @", "- @"})
        for (std::size_t at = 0; (at = text.find(start, at)) != std::string::npos;)
            text[at + 2] = '^';
    return text;
}

}  // namespace

std::vector<Document> parseYaml(const TextFile& file) {
    checkBrackets(file);
    // With a byte-order mark, yaml-cpp does not guess at the encoding. Without the mark of a
    // document's end, it takes all that follows an open quote for a value.
    std::istringstream text("\xEF\xBB\xBF" + withoutMavenMarks(file.text) + "\n...\n");
    std::vector<Document> documents;
    YamlFlattener flattener(file);
    try {
        YAML::Parser parser(text);
        for (std::size_t lastLine = 0;;) {
            YamlTree tree(file);
            if (!parser.HandleNextDocument(tree)) return documents;
            // At a stray comma, yaml-cpp gives empty documents for ever.
            const bool stuck = tree.root().at.line == lastLine && tree.root().children.empty();
            if (stuck) failInYaml(file, lastLine, "this is not valid YAML");
            lastLine = tree.root().at.line;
            Document document = flattener.flatten(tree.root());
            if (!document.properties().empty()) documents.push_back(std::move(document));
        }
    } catch (const YAML::Exception& error) {
        // What follows a colon is quoted from the file.
        failInYaml(file, std::max(error.mark.line, 0) + 1,
                   fmt::format("this is not valid YAML ({}); check the indentation, which takes "
                               "spaces and no tabs, and the quotes{}",
                               printable(error.msg.substr(0, error.msg.find(':'))),
                               file.text.find("{{") == std::string::npos
                                   ? ""
                                   : "; a template must be filled in first, as by helm template"));
    }
}

}  // namespace poolscope::sim::input
