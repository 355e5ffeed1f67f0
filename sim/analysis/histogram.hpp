#pragma once

#include "sim/view/histogram.hpp"
