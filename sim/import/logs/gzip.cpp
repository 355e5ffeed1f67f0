#include "sim/import/logs/gzip.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <new>

#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"

namespace poolscope::sim::input {
namespace {

class Gunzip {
public:
    Gunzip(ByteReader source, std::string start, std::string name)
        : source_(std::move(source)), name_(std::move(name)), packed_(std::move(start)) {
        constexpr int kGzipOnly = 16;
        if (inflateInit2(&stream_, MAX_WBITS + kGzipOnly) != Z_OK) throw std::bad_alloc();
        offer(packed_.size());
    }
    Gunzip(const Gunzip&) = delete;
    Gunzip& operator=(const Gunzip&) = delete;
    ~Gunzip() { inflateEnd(&stream_); }

    std::size_t read(char* buffer, std::size_t size) {
        stream_.next_out = reinterpret_cast<Bytef*>(buffer);
        stream_.avail_out = static_cast<uInt>(size);
        while (stream_.avail_out > 0 && step()) {
        }
        const std::size_t count = size - stream_.avail_out;
        given_ += count;
        if (given_ > limits::kLogLineBytes &&
            given_ > (taken_ - stream_.avail_in) * limits::kGzipRatio)
            fail(fmt::format("expands past the limit of {} times; if it is a log, unpack it first",
                             limits::kGzipRatio));
        return count;
    }

private:
    void offer(std::size_t count) {
        stream_.next_in = reinterpret_cast<Bytef*>(packed_.data());
        stream_.avail_in = static_cast<uInt>(count);
        taken_ += count;
    }

    /// Files that were joined are several members, and zeros may pad the last.
    bool step() {
        if (stream_.avail_in == 0) offer(source_(packed_.data(), packed_.size()));
        if (!inMember_) {
            if (stream_.avail_in == 0) return false;
            for (; stream_.avail_in > 0 && *stream_.next_in == 0; ++stream_.next_in)
                --stream_.avail_in;
            if (stream_.avail_in == 0) return true;
            inflateReset(&stream_);
        }
        const int status = inflate(&stream_, Z_NO_FLUSH);
        if (status == Z_BUF_ERROR) fail("is cut off, so rows are missing; copy it again");
        if (status != Z_OK && status != Z_STREAM_END) fail("is damaged; copy it again");
        inMember_ = status == Z_OK;
        return true;
    }

    [[noreturn]] void fail(std::string_view what) const {
        throw InputError(fmt::format("{}: this gzip file {}", name_, what));
    }

    ByteReader source_;
    std::string name_;
    std::string packed_;
    z_stream stream_{};
    bool inMember_ = true;
    std::uint64_t taken_ = 0;
    std::uint64_t given_ = 0;
};

}  // namespace

ByteReader unpacked(ByteReader bytes, const std::string& name) {
    std::string start(std::size_t{64} << 10, '\0');
    start.resize(bytes(start.data(), start.size()));
    if (start.starts_with("\x1F\x8B"))
        return [gunzip = std::make_shared<Gunzip>(std::move(bytes), std::move(start), name)](
                   char* buffer, std::size_t size) { return gunzip->read(buffer, size); };
    return [first = readerOf(std::make_shared<std::string>(std::move(start))),
            rest = std::move(bytes)](char* buffer, std::size_t size) {
        const std::size_t count = first(buffer, size);
        return count + rest(buffer + count, size - count);
    };
}

}  // namespace poolscope::sim::input
