// The reader, the schema, the sample and the manual know the same words.

#include <set>

#include "sim/scenario/names.hpp"
#include "sim/scenario/pool_format.hpp"
#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/schema.hpp"
#include "sim/support/read_file.hpp"
#include "sim/text/spelling.hpp"
#include "tests/scenario/reading.hpp"
#include "tests/support/json.hpp"
#include "tests/support/paths.hpp"

namespace poolscope::test {
namespace {

using namespace sim::input;
using Names = std::set<std::string>;

struct Vocabulary {
    std::string definition;  ///< In the schema.
    Words words;
};

const std::vector<Vocabulary> kObjects{{"", kScenarioKeys},
                                       {"pool", sim::poolKeys()},
                                       {"queue", kQueueKeys},
                                       {"entry", kEntryKeys},
                                       {"step", kStepKeys},
                                       {"source", kSourceKeys},
                                       {"retry", kRetryKeys},
                                       {"distribution", kDistributionKeys},
                                       {"column", kColumnKeys},
                                       {"machine", kMachineKeys},
                                       {"window", kWindowKeys},
                                       {"invoked", kInvokedKeys},
                                       {"resourceObject", kResourceKeys},
                                       {"dependencyObject", kDependencyKeys},
                                       {"outage", kOutageKeys},
                                       {"answer", kDrawnKeys}};

const std::vector<Vocabulary> kChoices{{"pool.properties.kind", sim::kPoolKindNames},
                                       {"queueType", sim::kQueueTypeNames},
                                       {"rejection", sim::kRejectionNames},
                                       {"source.properties.arrivals", sim::kArrivalsNames},
                                       {"source.properties.dateOrder", sim::kDateOrderNames},
                                       {"distribution.properties.dist", kDistributionNames}};

Names setOf(Words words) { return {words.begin(), words.end()}; }

Names choicesAt(const Json& schema, const std::string& definition) {
    Names names;
    for (const Json& item : schema["definitions"].at(definition)["enum"].items())
        names.insert(item.text());
    return names;
}

TEST_CASE("the schema has the reader's keys and no others") {
    const Json schema = Json::parse(sim::scenarioSchema());
    for (const Vocabulary& object : kObjects) {
        const Json definition =
            object.definition.empty() ? schema : schema["definitions"][object.definition];
        const std::vector<std::string> keys = definition["properties"].keys();
        CHECK_MESSAGE(Names(keys.begin(), keys.end()) == setOf(object.words), object.definition);
    }
}

TEST_CASE("the schema has the reader's choices and no others") {
    const Json schema = Json::parse(sim::scenarioSchema());
    for (const Vocabulary& choice : kChoices)
        CHECK_MESSAGE(choicesAt(schema, choice.definition) == setOf(choice.words),
                      choice.definition);
    Names verbs;
    for (const char* group : {"submitting", "control", "work"})
        verbs.merge(choicesAt(schema, group));
    CHECK(verbs == setOf(sim::kVerbNames));
}

TEST_CASE("the samples use every key, and the manual names every key and choice") {
    const auto textOf = [](std::initializer_list<const char*> paths) {
        std::string text;
        for (const char* path : paths) text += sim::readFile(sourcePath(path), 1 << 20);
        return text;
    };
    const std::string samples =
        textOf({"tests/scenario/samples/version-1.json", "tests/scenario/samples/service.json"});
    const std::string manual = textOf(
        {"docs/scenario.md", "docs/load.md", "docs/service.md", "docs/logs.md", "docs/spring.md"});
    // These need files of their own, and have their tests with those.
    const Names ofImports{"spring", "format", "pattern",     "stamp",
                          "spread", "where",  "skipBadRows", "route"};
    Names words = setOf(sim::kVerbNames);
    for (const Vocabulary& object : kObjects) {
        words.merge(setOf(object.words));
        for (const std::string& key : setOf(object.words))
            CHECK_MESSAGE((ofImports.contains(key) || contains(samples, '"' + key + "\":")), key);
    }
    for (const Vocabulary& choice : kChoices) words.merge(setOf(choice.words));
    for (const std::string& word : words)
        CHECK_MESSAGE((contains(manual, '`' + word + '`') || contains(manual, '"' + word + "\":")),
                      word);
}

}  // namespace
}  // namespace poolscope::test
