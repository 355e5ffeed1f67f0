# Among this folder's targets, so that the quick tests have the jar too.
add_custom_target(agent-for-tests ALL)
add_dependencies(agent-for-tests poolscope-agent)
set_property(TEST agent/attach APPEND PROPERTY LABELS slow)
