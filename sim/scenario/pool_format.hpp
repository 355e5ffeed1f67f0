#pragma once

#include <optional>

#include "sim/scenario/pool_traits.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim {

namespace input {
class Field;
class Members;
class Object;
}  // namespace input

/// How a scenario spells one kind of pool. It is the part of an ExecutorKind (sim/kinds/kind.hpp)
/// that reading and writing need.
class PoolFormat {
public:
    /// The keys that it takes, beside `kind` and the connector's.
    [[nodiscard]] virtual input::Words keys() const = 0;

    /// Java's names for it, which are accepted too.
    [[nodiscard]] virtual input::Words javaNames() const { return {}; }

    /// Nothing if a scenario must give one.
    [[nodiscard]] virtual std::optional<int> defaultCoreSize() const { return 0; }

    /// Sets what differs from PoolSpec's own defaults. The core size is there already.
    virtual void setDefaults(PoolSpec& /*pool*/) const {}

    /// Asks for its keys. Any other that is given is then reported as not applying to the kind.
    virtual void read(input::Object& keys, PoolSpec& pool) const = 0;

    /// Adds its members that are not at their default, and with `mainKeys` those that people edit.
    virtual void write(input::Members& out, const PoolSpec& pool, bool mainKeys) const = 0;

protected:
    ~PoolFormat() = default;
};

const PoolFormat& formatOf(PoolKind kind);

/// Every key that some kind takes.
input::Words poolKeys();

}  // namespace poolscope::sim
