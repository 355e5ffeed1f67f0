#include "sim/kinds/tomcat/tomcat_kind.hpp"

#include <fmt/format.h>

#include "sim/kinds/java_text.hpp"
#include "sim/scenario/read/object.hpp"
#include "sim/scenario/read/read_pool.hpp"

namespace poolscope::sim {

void TomcatKind::readQueue(input::Object& keys, PoolSpec& pool) const {
    const input::Field field = keys["queue"];
    const QueueSpec queue = input::readQueue(field, QueueType::Linked);
    if (queue.type != QueueType::Linked && keys["kind"].setting() <= field.setting())
        field.fail(R"(a tomcat pool has a queue of its own; give only its "capacity")");
    pool.queue = {.capacity = queue.capacity};
}

PoolTraits TomcatKind::traits(const PoolSpec& pool) const {
    PoolTraits traits = ThreadPoolKind::traits(pool);
    traits.threadLimit = pool.maximumPoolSize;
    traits.flowchart = Flowchart::Tomcat;
    traits.growsPastCore = true;
    traits.canSetQueueType = false;
    traits.takesConnector = true;
    return traits;
}

std::string TomcatKind::javaCreation(const PoolSpec& pool, const std::string& variable) const {
    constexpr std::string_view kPackage = "org.apache.tomcat.util.threads.";
    const std::string queue = variable + "Queue";
    return fmt::format("var {0} = new {1}TaskQueue({2});\nvar {3} = {4};\n{0}.setParent({3});\n",
                       queue, kPackage,
                       pool.queue.capacity == kUnlimited ? "" : javaInt(pool.queue.capacity),
                       variable, javaConstructor(pool, kPackage, queue));
}

}  // namespace poolscope::sim
