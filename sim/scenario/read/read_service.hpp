#pragma once

#include <vector>

#include "sim/scenario/read/field.hpp"
#include "sim/scenario/scenario.hpp"

/// What a service has beside its pools. Each reader adds the names that it finds to `names`.
namespace poolscope::sim::input {

std::vector<Resource> readResources(const Field& field, NameIndex& names);
std::vector<Dependency> readDependencies(const Field& field, NameIndex& names);

/// The answers that `expand` wrote out for one call to the dependency.
std::vector<RemoteAnswer> readDrawn(const Field& field, const Dependency& dependency);

}  // namespace poolscope::sim::input
