#include "sim/support/read_file.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

[[noreturn]] void fail(const std::string& name, int error) {
    if (error == ENOENT) throw InputError(name + ": no such file");
    if (error == EISDIR) throw InputError(name + ": this is a folder, and a file is needed");
    throw InputError(name + ": cannot read it: " + std::generic_category().message(error));
}

void checkSize(const std::string& name, std::size_t bytes, std::size_t maxBytes) {
    if (bytes <= maxBytes) return;
    constexpr std::size_t kMebibyte = std::size_t{1} << 20;
    const std::string limit = maxBytes % kMebibyte == 0
                                  ? fmt::format("{} MiB", maxBytes / kMebibyte)
                                  : countText(static_cast<std::int64_t>(maxBytes), "byte");
    throw InputError(name + ": the file is larger than the limit of " + limit);
}

std::string readAll(std::FILE* file, const std::string& name, std::size_t maxBytes) {
    std::string bytes;
    struct stat status {};
    if (::fstat(::fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
        checkSize(name, static_cast<std::size_t>(status.st_size), maxBytes);
        bytes.reserve(static_cast<std::size_t>(status.st_size));
    }
    std::string chunk(std::size_t{16} << 10, '\0');
    while (std::feof(file) == 0) {
        const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), file);
        if (std::ferror(file) != 0) fail(name, errno);
        checkSize(name, bytes.size() + count, maxBytes);
        bytes.append(chunk, 0, count);
    }
    return bytes;
}

std::shared_ptr<std::FILE> openForReading(const std::string& path) {
    if (path.empty()) throw InputError("a file name is empty");
    if (path.find('\0') != std::string::npos) fail(printable(path), ENOENT);
    std::FILE* file = std::fopen(path.c_str(), "rb");
    if (file == nullptr) fail(printable(path), errno);
    return {file, [](std::FILE* open) { std::fclose(open); }};
}

}  // namespace

std::string readFile(const std::string& path, std::size_t maxBytes) {
    if (path == "-") return readAll(stdin, "standard input", maxBytes);
    return readAll(openForReading(path).get(), printable(path), maxBytes);
}

ByteReader openFile(const std::string& path) {
    return [file = openForReading(path), path](char* buffer, std::size_t size) {
        const std::size_t count = std::fread(buffer, 1, size, file.get());
        if (std::ferror(file.get()) != 0) fail(printable(path), errno);
        return count;
    };
}

ByteReader readerOf(std::shared_ptr<const std::string> bytes) {
    return
        [bytes = std::move(bytes), done = std::size_t{0}](char* buffer, std::size_t size) mutable {
            const std::size_t count = bytes->copy(buffer, size, done);
            done += count;
            return count;
        };
}

std::string pathFrom(const std::string& folder, std::string file) {
    std::replace(file.begin(), file.end(), '\\', '/');
    const std::string path = (std::filesystem::path(folder) / file).string();
    return path == "-" ? "./-" : path;
}

}  // namespace poolscope::sim
