#pragma once

// Player: the class, and its methods by topic.
#include "sim/replay/player/body.hpp"
#include "sim/replay/player/calls.hpp"
#include "sim/replay/player/fates.hpp"
#include "sim/replay/player/player_class.hpp"
#include "sim/replay/player/run.hpp"
#include "sim/replay/player/submit.hpp"
