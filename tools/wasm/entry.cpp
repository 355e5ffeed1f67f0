// Where JavaScript enters the program. What an export returns is lost once Asyncify has switched
// stacks, so the exit status leaves through a call.

#include <dirent.h>
#include <emscripten.h>
#include <sys/stat.h>

#include <cstddef>
#include <cstdio>
#include <string>
#include <vector>

#include "sim/scenario/json/parse_json.hpp"
#include "sim/scenario/read/apply_settings.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/json_writer.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/read_file.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/console.hpp"

// system_calls.js fills these structures.
static_assert(offsetof(struct stat, st_mode) == 12 && offsetof(struct stat, st_size) == 40 &&
              offsetof(struct stat, st_ino) == 80 && sizeof(struct stat) == 88);
static_assert(offsetof(dirent, d_reclen) == 16 && offsetof(dirent, d_name) == 19);

/// C++ forbids a call of main() by that name.
int programMain(int argc, char** argv) asm("main");

// clang-format off
EM_JS(void, reportExit, (int status), { Module["onStatus"](status); })
// clang-format on

namespace poolscope::cli {
namespace {

void writeTree(sim::JsonWriter& json, const sim::input::Json& value) {
    if (value.isObject()) {
        json.beginObject();
        for (const auto& member : value.children) writeTree(json.key(member.key), member);
        json.endObject();
    } else if (value.isArray()) {
        json.beginArray();
        for (const auto& element : value.children) writeTree(json, element);
        json.endArray();
    } else if (value.isString()) {
        json.value(value.text);
    } else {
        json.raw(value.text);
    }
}

std::string withSettings(const std::string& path, const std::vector<sim::Setting>& settings) {
    const sim::input::TextFile file(path, sim::readFile(path, sim::limits::kScenarioBytes));
    sim::input::Json root = sim::input::parseJson(file);
    sim::input::Faults faults(file, root, settings);
    sim::input::applySettings(root, settings, faults);
    faults.throwIfAny();

    std::string text;
    sim::JsonWriter json(text, sim::JsonLayout::Compact);
    writeTree(json, root);
    return text;
}

}  // namespace

/// The command line.
extern "C" void commandLine(int argc, char** argv) {
    const int status = programMain(argc, argv);
    std::fflush(nullptr);
    reportExit(status);
}

/// Takes FILE [KEY VALUE]..., and prints the file's JSON as --set leaves it. The playground's
/// controls and cures go through here, so that they mean what they mean on the command line.
extern "C" void applySettings(int argc, char** argv) {
    std::vector<sim::Setting> settings;
    for (int at = 2; at + 1 < argc; at += 2) settings.push_back({argv[at], argv[at + 1]});
    try {
        print(withSettings(argv[1], settings));
        reportExit(static_cast<int>(Exit::Success));
    } catch (const sim::InputError& error) {
        complain(error.what());
        reportExit(static_cast<int>(Exit::BadInput));
    }
}

}  // namespace poolscope::cli
