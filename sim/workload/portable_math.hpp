#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

/// Functions whose last bit differs between C libraries, built here from operations that IEEE 754
/// defines exactly, so that a seed gives the same tasks everywhere. The build forbids fused
/// multiply-adds for the same reason.
namespace poolscope::sim::portable {
namespace detail {

inline constexpr int kFractionBits = 52;
inline constexpr int kExponentBias = 1023;

// ln 2 in two parts. The first ends in zeros, so its product with an exponent is exact.
inline constexpr double kLn2High = 0x1.62e42feep-1;
inline constexpr double kLn2Low = 0x1.a39ef35793c76p-33;

/// The coefficients start with that of the highest power.
template <std::size_t Size>
constexpr double polynomial(const std::array<double, Size>& coefficients, double x) {
    double sum = coefficients[0];
#pragma GCC unroll 16
    for (std::size_t i = 1; i < Size; ++i) sum = sum * x + coefficients[i];
    return sum;
}

constexpr double powerOfTwo(int exponent) {
    return std::bit_cast<double>(static_cast<std::uint64_t>(exponent + kExponentBias)
                                 << kFractionBits);
}

/// `size` is positive. It has no branch, which a random sign would mispredict.
constexpr double withSignOf(double sign, double size) {
    return std::bit_cast<double>((std::bit_cast<std::uint64_t>(sign) & std::uint64_t{1} << 63) |
                                 std::bit_cast<std::uint64_t>(size));
}

/// atanh(s) / s as a series in s squared.
inline constexpr std::array kAtanhSeries{1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11,
                                         1.0 / 9,  1.0 / 7,  1.0 / 5,  1.0 / 3,  1.0};

inline constexpr std::array kExpSeries{1.0 / 6227020800,
                                       1.0 / 479001600,
                                       1.0 / 39916800,
                                       1.0 / 3628800,
                                       1.0 / 362880,
                                       1.0 / 40320,
                                       1.0 / 5040,
                                       1.0 / 720,
                                       1.0 / 120,
                                       1.0 / 24,
                                       1.0 / 6,
                                       1.0 / 2,
                                       1.0,
                                       1.0};

// Peter Acklam's rational approximations to the normal quantile.
inline constexpr double kTailRank = 0.02425;
inline constexpr std::array kCentreNumerator{-3.969683028665376e+01, 2.209460984245205e+02,
                                             -2.759285104469687e+02, 1.383577518672690e+02,
                                             -3.066479806614716e+01, 2.506628277459239e+00};
inline constexpr std::array kCentreDenominator{-5.447609879822406e+01, 1.615858368580409e+02,
                                               -1.556989798598866e+02, 6.680131188771972e+01,
                                               -1.328068155288572e+01, 1.0};
inline constexpr std::array kTailNumerator{-7.784894002430293e-03, -3.223964580411365e-01,
                                           -2.400758277161838e+00, -2.549732539343734e+00,
                                           4.374664141464968e+00,  2.938163982698783e+00};
inline constexpr std::array kTailDenominator{7.784695709041462e-03, 3.224671290700398e-01,
                                             2.445134137142996e+00, 3.754408661907416e+00, 1.0};

}  // namespace detail

/// The natural logarithm, to a few units in the last place, for x from 1e-300 to 1e300.
constexpr double log(double x) {
    using namespace detail;
    int exponent =
        static_cast<int>(std::bit_cast<std::uint64_t>(x) >> kFractionBits) - kExponentBias;
    double fraction = x * powerOfTwo(-exponent);
    if (fraction * fraction > 2) {  // The series converges fastest around 1.
        fraction /= 2;
        ++exponent;
    }
    const double s = (fraction - 1) / (fraction + 1);
    return exponent * kLn2High + (2 * s * polynomial(kAtanhSeries, s * s) + exponent * kLn2Low);
}

/// e to each x, to a few units in the last place. Beyond -700 and 700 it stays level. The compiler
/// works on several at once, so many take far less time than one by one.
template <std::size_t Size>
constexpr std::array<double, Size> exp(std::array<double, Size> xs) {
    using namespace detail;
    constexpr double kLargest = 700;
    for (double& x : xs) x = std::clamp(x, -kLargest, kLargest);
    for (double& x : xs) {
        const int exponent = static_cast<int>(x * (1 / kLn2High) + withSignOf(x, 0.5));
        const double rest = (x - exponent * kLn2High) - exponent * kLn2Low;
        x = polynomial(kExpSeries, rest) * powerOfTwo(exponent);
    }
    return xs;
}

constexpr double exp(double x) { return exp(std::array{x})[0]; }

/// For each rank, the z below which a standard normal variable falls with that probability, to nine
/// digits. A rank is above 0 and below 1.
template <std::size_t Size>
std::array<double, Size> inverseNormal(const std::array<double, Size>& ranks) {
    using namespace detail;
    std::array<double, Size> zs{};
    for (std::size_t i = 0; i < Size; ++i) {
        const double q = ranks[i] - 0.5;
        zs[i] = q * polynomial(kCentreNumerator, q * q) / polynomial(kCentreDenominator, q * q);
    }
    std::array<std::size_t, Size> inTails{};
    std::size_t tails = 0;
    for (std::size_t i = 0; i < Size; ++i) {
        inTails[tails] = i;
        tails += std::min(ranks[i], 1 - ranks[i]) < kTailRank ? 1 : 0;
    }
    for (std::size_t at = 0; at < tails; ++at) {
        const std::size_t i = inTails[at];
        const double tail = std::min(ranks[i], 1 - ranks[i]);
        const double q = std::sqrt(-2 * log(tail));
        const double z = polynomial(kTailNumerator, q) / polynomial(kTailDenominator, q);
        zs[i] = ranks[i] < 0.5 ? z : -z;
    }
    return zs;
}

inline double inverseNormal(double rank) { return inverseNormal(std::array{rank})[0]; }

}  // namespace poolscope::sim::portable
