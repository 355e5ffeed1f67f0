#pragma once

// A Fiber is a stack and a place to resume on it. A default one stands for the OS thread's own
// stack. Never switch inside a catch block. There is one file for each way to switch.
#ifdef __EMSCRIPTEN__
#include "sim/engine/fiber_asyncify.hpp"
#else
#include "sim/engine/fiber_boost.hpp"
#endif
