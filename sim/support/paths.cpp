#include "sim/support/paths.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <optional>
#include <system_error>

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

namespace fs = std::filesystem;

struct FileId {
    dev_t device;
    ino_t inode;
    bool regular;

    bool operator==(const FileId&) const = default;
};

/// "-" is the file behind `standardStream`.
std::optional<FileId> identify(const std::string& path, int standardStream) {
    struct stat status {};
    const int error =
        path == "-" ? ::fstat(standardStream, &status) : ::stat(path.c_str(), &status);
    if (error != 0) return std::nullopt;
    return FileId{status.st_dev, status.st_ino, S_ISREG(status.st_mode)};
}

bool overwrites(const std::string& output, const std::string& input) {
    const std::optional<FileId> written = identify(output, STDOUT_FILENO);
    return written && written->regular && written == identify(input, STDIN_FILENO);
}

bool collide(const std::string& first, const std::string& second) {
    if (first == "/dev/null" || second == "/dev/null") return false;
    const std::optional<FileId> id = identify(first, STDOUT_FILENO);
    return id ? id == identify(second, STDOUT_FILENO) : resolveLinks(first) == resolveLinks(second);
}

}  // namespace

std::string outputName(const std::string& path) {
    return path == "-" ? "standard output" : printable(path);
}

bool isStandardOutput(const std::string& path) {
    if (path == "-") return true;
    const std::optional<FileId> id = identify(path, STDOUT_FILENO);
    return path != "/dev/null" && id && id == identify("-", STDOUT_FILENO);
}

std::string resolveLinks(const std::string& path) {
    constexpr int kMostLinks = 40;  // As in Linux.
    std::error_code error;
    fs::path resolved = fs::absolute(path, error);
    for (int link = 0; link < kMostLinks; ++link) {
        const fs::path folder = fs::canonical(resolved.parent_path(), error);
        if (error) break;
        resolved = folder / resolved.filename();
        const fs::path target = fs::read_symlink(resolved, error);
        if (error || resolved.native().starts_with("/proc/")) break;
        resolved = folder / target;
    }
    return resolved;
}

void checkOutputPaths(const std::vector<std::string>& outputs,
                      const std::vector<std::string>& inputs) {
    std::vector<std::string> earlier;
    for (const std::string& output : outputs) {
        if (output.empty()) continue;
        for (const std::string& input : inputs) {
            if (!overwrites(output, input)) continue;
            throw InputError(fmt::format("{}: this would overwrite the input {}; name another file",
                                         outputName(output), printable(input)));
        }
        for (const std::string& other : earlier) {
            if (!collide(output, other)) continue;
            throw InputError(outputName(output) +
                             ": two outputs would go there; give each a file of its own");
        }
        earlier.push_back(output);
    }
}

}  // namespace poolscope::sim
