#include "sim/import/logs/proxies.hpp"

#include <array>

namespace poolscope::sim::input {
namespace {

constexpr auto kTextProxyLogs = std::to_array<ProxyLog>({
    {"Traefik's log",
     R"($client - $user [$StartUTC] "$request" $status $size "$referer" "$agent" $count $router $server ${Duration}ms)",
     "$StartUTC", LogStamp::Start, "$Duration", kMillisecond},
    {"Envoy's log", R"([$START_TIME] "$request" $status $flags $received $sent $DURATION $more)",
     "$START_TIME", LogStamp::Start, "$DURATION", kMillisecond},
    {"Istio's log",
     R"([$START_TIME] "$request" $status $flags $details "$failure" $received $sent $DURATION $more)",
     "$START_TIME", LogStamp::Start, "$DURATION", kMillisecond},
    {"HAProxy's log",
     R"($client [$tr] $frontend $backend $TR/$Tw/$Tc/$Tr/$Ta $status $more "$request")", "$tr",
     LogStamp::Start, "$Ta", kMillisecond},
    {"HAProxy's log",
     R"($client [$tr] $frontend $backend $TR/$Tw/$Tc/$Tr/$Ta $status $more "$request" $tls)", "$tr",
     LogStamp::Start, "$Ta", kMillisecond},
    {"ALB's log",
     R"($type $time $elb $client $target $request_processing_time $target_processing_time $response_processing_time $status $target_status $received $sent "$request" $more)",
     "$time", LogStamp::End, "$target_processing_time", kSecond},
});

constexpr auto kJsonProxyLogs = std::to_array<ProxyLog>({
    {"Caddy's JSON", R"("http.log.access)", "ts", LogStamp::End, "duration", kSecond},
    {"Traefik's JSON", R"("StartUTC")", "StartUTC", LogStamp::Start, "Duration", 1},
    {"Traefik's JSON", R"("StartLocal")", "StartLocal", LogStamp::Start, "Duration", 1},
    {"Envoy's JSON", R"("response_flags")", "start_time", LogStamp::Start, "duration",
     kMillisecond},
});

}  // namespace

std::span<const ProxyLog> textProxyLogs() { return kTextProxyLogs; }
std::span<const ProxyLog> jsonProxyLogs() { return kJsonProxyLogs; }

}  // namespace poolscope::sim::input
