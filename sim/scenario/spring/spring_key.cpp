#include "sim/scenario/spring/spring_key.hpp"

#include <algorithm>
#include <utility>

#include "sim/scenario/json/parse_json.hpp"
#include "sim/scenario/json/tree.hpp"
#include "sim/scenario/read/apply_settings.hpp"
#include "sim/scenario/read/java_names.hpp"
#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/object.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/read_file.hpp"
#include "sim/text/quantity.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim {
namespace input {
namespace {

constexpr auto kSpringKeys = words("file", "profiles", "env", "java", "server");
constexpr std::size_t kMostVariables = 1'000;

bool startsWithPart(std::string_view key, std::string_view part) {
    return sameWord(key.substr(0, key.find_first_of(".[")), part);
}

bool isOfSpring(const Setting& setting) { return startsWithPart(setting.key, "spring"); }

/// The value at a dotted path, or null. `Tree` is Json, const or not.
template <class Tree>
Tree* valueAt(Tree& root, std::string_view path) {
    Tree* member = memberOf(root, takeWhile(path, [](char c) { return c != '.'; }));
    return member != nullptr && take(path, ".") ? valueAt(*member, path) : member;
}

std::vector<std::string> readProfiles(const Field& field) {
    std::vector<std::string> profiles;
    for (const Field& item : field.oneOrSeveral(limits::kSpringFiles)) {
        const std::string names = item.name().value_or("");
        for (std::string_view rest = names; !rest.empty(); take(rest, ","))
            profiles.emplace_back(trimmed(takeWhile(rest, [](char c) { return c != ','; })));
    }
    return profiles;
}

SpringRequest readSpringRequest(const Field& field, const std::string& folder) {
    Object keys(field, kSpringKeys);
    SpringRequest request{
        .file = pathFrom(folder, keys.required("file", R"("application.yml")").name().value_or("")),
        .profiles = readProfiles(keys["profiles"]),
        .java = static_cast<int>(keys["java"].whole(8, 1000).value_or(0)),
        .server = keys["server"].choice<WebServer>(kWebServerNames, "server")};
    NameIndex names;
    for (const Field& variable : keys["env"].namedMembers("an object that maps variables to values",
                                                          kMostVariables, names)) {
        request.env.emplace(variable.key(), variable.textOrNumber());
    }
    return request;
}

Json sectionsOf(const SpringService& service, Place place) {
    std::string text;
    JsonWriter out(text, JsonLayout::Compact);
    out.beginObject().key("pools").beginObject();
    for (const PoolSettings& pool : service.pools) writeSettings(out.key(pool.name), pool);
    out.endObject().key("resources").beginObject();
    writeSettings(out.key(service.database.name), service.database);
    out.endObject().endObject();
    Json sections = tryParseJson(text).value();
    placeAt(sections, place);
    return sections;
}

/// A pool of another kind, or a queue of another type, has other keys: Spring's would not apply.
void dropWhatDoesNotFit(Json& base, const Json& own) {
    const auto differs = [&](std::string_view key, std::string_view usual) {
        const Json* ours = valueAt(own, key);
        const Json* theirs = valueAt(base, key);
        return ours != nullptr &&
               !sameWord(plainQueueName(ours->text), theirs != nullptr ? theirs->text : usual);
    };
    if (!differs("kind", "custom") && !differs("type", "linked")) return;
    const Json* kind = valueAt(own, "kind");
    const bool keepsConnector =
        kind != nullptr && indexOfWord(kind->text, words("tomcat", "virtual"));
    std::erase_if(base.children, [&](const Json& member) {
        return !keepsConnector || (member.key != "maxConnections" && member.key != "acceptCount");
    });
}

/// Spring's members keep their order, so that "tomcat" stays the default pool.
void putOnTop(Json& base, Json own) {
    if (base.key == "db" && !own.isObject()) spellOut(own, "permits");
    if (!base.isObject() || !own.isObject()) {
        base = std::move(own);
        return;
    }
    // In these two, "kind" and "type" would be the user's own names.
    if (base.key != "pools" && base.key != "resources") dropWhatDoesNotFit(base, own);
    // A key that the scenario repeats is added twice, for the reader to report.
    std::vector<bool> overridden(base.children.size());
    for (Json& member : own.children) {
        std::size_t at = 0;
        while (at < overridden.size() &&
               (overridden[at] || !sameWord(base.children[at].key, member.key)))
            ++at;
        if (at == overridden.size()) {
            base.children.push_back(std::move(member));
            continue;
        }
        overridden[at] = true;
        putOnTop(base.children[at], std::move(member));
    }
    base.place = own.place;
    base.keyPlace = own.keyPlace;
}

bool overrides(const Json& root, const std::string& setting) {
    const std::string owner = setting.substr(0, setting.find('.', setting.find('.') + 1));
    const Json* whole = valueAt(root, owner);
    if (whole == nullptr) return false;
    if (!whole->isObject()) return setting.ends_with(".permits");
    return valueAt(root, setting) != nullptr || valueAt(*whole, "kind") != nullptr ||
           (setting.ends_with(".capacity") && valueAt(*whole, "queue") != nullptr);
}

std::string mainPoolOf(const Json& root) {
    const Json* sources = valueAt(root, "sources");
    const Json* pool = sources == nullptr || sources->children.empty()
                           ? nullptr
                           : valueAt(sources->children[0], "pool");
    return pool != nullptr ? pool->text : "tomcat";
}

}  // namespace

bool usesSpring(const Json& root, std::span<const Setting> settings) {
    return root.isObject() && (valueAt(root, "spring") != nullptr ||
                               std::any_of(settings.begin(), settings.end(), isOfSpring));
}

std::shared_ptr<const SpringService> SpringKey::serviceFor(const SpringRequest& request) {
    const std::lock_guard lock(mutex_);
    for (const auto& [known, service] : services_)
        if (known == request) return service;
    services_.emplace_back(request,
                           std::make_shared<SpringService>(readSpringService(request, files_)));
    return services_.back().second;
}

std::shared_ptr<const SpringOrigin> SpringKey::expand(Json& root, std::vector<Setting>& settings) {
    std::vector<Setting> first;
    for (Setting& setting : std::exchange(settings, {}))
        (isOfSpring(setting) ? first : settings).push_back(std::move(setting));
    Faults faults(*scenario_, root, first);
    if (Json* key = valueAt(root, "spring"); key != nullptr && key->isString())
        spellOut(*key, "file");
    applySettings(root, first, faults);
    faults.throwIfAny();
    Json* key = valueAt(root, "spring");
    if (key == nullptr) return nullptr;
    if (key->isString()) spellOut(*key, "file");
    const SpringRequest request = readSpringRequest({key, faults}, folder_);
    Field(valueAt(root, "pool"), faults)
        .failAtKey(R"(with "spring", name the pool to change, as in "pools": {"tomcat": {...}})");
    faults.throwIfAny();

    const auto service = serviceFor(request);
    auto origin = std::make_shared<SpringOrigin>(SpringOrigin{.files = service->files,
                                                              .notes = service->notes,
                                                              .mainPool = mainPoolOf(root),
                                                              .assumes = service->assumes,
                                                              .spareThreads = service->spareThreads,
                                                              .java = request.java});
    for (const SpringBinding& binding : service->bindings)
        (overrides(root, binding.setting) ? origin->overridden : origin->bindings)
            .push_back(binding);
    if (const std::string_view sentence = assumptionAbout(service->server);
        !sentence.empty() && origin->mainPool == "tomcat")
        origin->assumes.emplace_back(sentence);
    for (Setting& setting : settings) setting.key = withPoolNamed(setting.key, origin->mainPool);
    Json whole = sectionsOf(*service, {.offset = key->keyPlace.offset});
    root.children.erase(root.children.begin() + (key - root.children.data()));
    putOnTop(whole, std::move(root));
    root = std::move(whole);
    return origin;
}

void capSpareThreads(Json& root, const SpringOrigin& origin) {
    Json* core = valueAt(root, "pools.tomcat.corePoolSize");
    const Json* most = valueAt(root, "pools.tomcat.maximumPoolSize");
    const bool isSprings = std::none_of(origin.overridden.begin(), origin.overridden.end(),
                                        [](const SpringBinding& binding) {
                                            return binding.setting == "pools.tomcat.corePoolSize";
                                        });
    if (!isSprings || core == nullptr || most == nullptr || core->place.setting != 0) return;
    // A setting stands for an edit of the file, which also lifts the cap of the file's maximum.
    if (most->place.setting != 0 && origin.spareThreads > parseSize(core->text))
        core->text = std::to_string(origin.spareThreads);
    if (parseSize(most->text) > 0 && parseSize(most->text) < parseSize(core->text))
        core->text = most->text;
}

}  // namespace input

std::string withPoolNamed(const std::string& key, const std::string& name) {
    if (!input::startsWithPart(key, "pool")) return key;
    return "pools." + name + key.substr(std::min(key.find('.'), key.size()));
}

}  // namespace poolscope::sim
