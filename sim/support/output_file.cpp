#include "sim/support/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "sim/support/paths.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kBufferBytes = std::size_t{64} << 10;

/// A plain file, or none yet. Renaming over anything else would destroy it.
bool isReplaceable(const std::string& path) {
    if (path.starts_with("/proc/")) return false;
    struct stat status {};
    return ::lstat(path.c_str(), &status) == 0 ? S_ISREG(status.st_mode) : errno == ENOENT;
}

std::string reasonFor(int error) {
    if (error == ENOENT) return "its folder does not exist";
    if (error == EISDIR) return "this is a folder, and a file name is needed";
    if (error == ENOSPC) return "the disk is full (no space left on device)";
    return std::generic_category().message(error);
}

/// A parent process may hand over a pipe that does not block.
void awaitRoom(int descriptor) {
    pollfd request{descriptor, POLLOUT, 0};
    ::poll(&request, 1, -1);
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
    if (path_.empty()) throw OutputError("the name of an output file is empty");
    try {
        open();
    } catch (const std::system_error& error) {
        fail(error.code().value());
    }
    if (descriptor_ < 0) fail(errno);
}

OutputFile::~OutputFile() {
    if (descriptor_ >= 0) ::close(descriptor_);
}

void OutputFile::open() {
    if (isStandardOutput(path_)) {
        descriptor_ = ::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    } else if (std::string target = resolveLinks(path_); isReplaceable(target)) {
        descriptor_ = temporary_.emplace(std::move(target)).create();
    } else {
        descriptor_ = ::open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    }
}

void OutputFile::write(std::string_view bytes) {
    if (buffer_.size() + bytes.size() >= kBufferBytes) {
        send(buffer_);
        buffer_.clear();
    }
    if (bytes.size() >= kBufferBytes) {
        send(bytes);
    } else {
        buffer_ += bytes;
    }
}

void OutputFile::commit() {
    send(buffer_);
    buffer_.clear();
    // A network file system may report a full disk only now.
    if (::close(std::exchange(descriptor_, -1)) != 0) fail(errno);
    try {
        if (temporary_) temporary_->replaceTarget();
    } catch (const std::system_error& error) {
        fail(error.code().value());
    }
    temporary_.reset();
}

void OutputFile::send(std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno == EAGAIN) {
            awaitRoom(descriptor_);
        } else if (errno != EINTR) {
            fail(errno);
        }
    }
}

void OutputFile::fail(int error) const {
    const std::string message =
        fmt::format("cannot write {}: {}", outputName(path_), reasonFor(error));
    if (error == EPIPE) throw ClosedPipe(message);
    throw OutputError(message);
}

void writeFile(const std::string& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

}  // namespace poolscope::sim
