#include "sim/support/temporary_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <system_error>
#include <utility>

namespace poolscope::sim {
namespace {

/// The paths that exist, or are about to. A signal handler can take no lock.
std::array<std::atomic<const char*>, 64> livePaths{};

void removeAllAndDie(int signal) {
    for (const auto& slot : livePaths) {
        if (const char* const path = slot.load()) ::unlink(path);
    }
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

void handleFatalSignals() {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU}) {
        // One that is ignored, as under nohup, stays ignored.
        struct sigaction current {};
        ::sigaction(signal, nullptr, &current);
        if (current.sa_handler == SIG_DFL) std::signal(signal, removeAllAndDie);
    }
}

[[noreturn]] void fail(int error) { throw std::system_error(error, std::generic_category()); }

std::atomic<const char*>* claimSlot(const char* path) {
    static std::once_flag once;
    std::call_once(once, handleFatalSignals);
    for (auto& slot : livePaths) {
        const char* vacant = nullptr;
        if (slot.compare_exchange_strong(vacant, path)) return &slot;
    }
    fail(EMFILE);
}

/// The time tells apart processes that share a folder and an id, as in two containers.
std::string unusedPathBeside(const std::string& target) {
    static std::atomic<unsigned> made{0};
    return fmt::format("{}.poolscope-{}-{}-{:x}.tmp", target.substr(0, target.rfind('/') + 1),
                       ::getpid(), made++,
                       std::chrono::system_clock::now().time_since_epoch().count());
}

}  // namespace

TemporaryFile::TemporaryFile(std::string target)
    : target_(std::move(target)),
      path_(unusedPathBeside(target_)),
      slot_(claimSlot(path_.c_str())) {}

TemporaryFile::~TemporaryFile() {
    ::unlink(path_.c_str());
    slot_->store(nullptr);
}

int TemporaryFile::create() const {
    struct stat existing {};
    const bool exists = ::stat(target_.c_str(), &existing) == 0;
    // A rename would get round the protection of a read-only file.
    if (exists && ::access(target_.c_str(), W_OK) != 0) fail(errno);

    const mode_t permissions = exists ? existing.st_mode & 0777 : 0666;
    const int descriptor =
        ::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, permissions);
    if (descriptor < 0) fail(errno);
    if (exists) ::fchmod(descriptor, permissions);  // The umask may have taken some away.
    return descriptor;
}

void TemporaryFile::replaceTarget() const {
    if (std::rename(path_.c_str(), target_.c_str()) != 0) fail(errno);
}

}  // namespace poolscope::sim
