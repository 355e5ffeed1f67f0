#pragma once

// The parts of C++20 that the code uses and Emscripten's libc++ 13 lacks. Every unit of the
// WebAssembly build includes this file first.

#include <version>

#if defined(_LIBCPP_VERSION) && _LIBCPP_VERSION < 14000

#include <compare>
#include <string>

namespace std {

template <typename To, typename From>
constexpr To bit_cast(const From& from) noexcept {
    return __builtin_bit_cast(To, from);
}

inline strong_ordering operator<=>(const string& one, const string& other) noexcept {
    return one.compare(other) <=> 0;
}

}  // namespace std

#endif
