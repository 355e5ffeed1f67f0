#pragma once

#include <cstdint>
#include <string_view>

namespace poolscope::sim {

/// A stream of random numbers that is the same on every platform: SplitMix64 (Steele, Lea and
/// Flood). Making one costs nothing, so each task can have a stream of its own.
class Random {
public:
    constexpr Random() = default;
    explicit constexpr Random(std::uint64_t seed) : state_(seed) {}

    constexpr std::uint64_t next() { return mix(state_ += kStep); }

    /// Uniform in [0, 1).
    constexpr double unit() { return unitOf(next()); }

    /// Uniform in (0, 1), for quantile functions that are infinite at both ends.
    constexpr double rank() { return unitOf(next() | std::uint64_t{1} << kSpareBits); }

    /// The number in [0, 1) that the upper 53 bits spell. The others are free for another use.
    static constexpr double unitOf(std::uint64_t bits) {
        return static_cast<double>(static_cast<std::int64_t>(bits >> kSpareBits)) * 0x1p-53;
    }

    /// An independent stream for each key. This one does not move.
    [[nodiscard]] constexpr Random branch(std::uint64_t key) const {
        return Random(mix((state_ ^ kBranchSalt) + key * kStep));
    }

    [[nodiscard]] constexpr Random branch(std::string_view name) const {
        Random stream = branch(name.size());
        for (const char letter : name) stream = stream.branch(static_cast<unsigned char>(letter));
        return stream;
    }

private:
    static constexpr int kSpareBits = 11;
    static constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15;
    static constexpr std::uint64_t kBranchSalt = 0x6a09e667f3bcc909;

    static constexpr std::uint64_t mix(std::uint64_t bits) {
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31);
    }

    std::uint64_t state_ = 0;
};

}  // namespace poolscope::sim
