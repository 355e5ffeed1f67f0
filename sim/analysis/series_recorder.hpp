#pragma once

#include "sim/view/series_recorder.hpp"
