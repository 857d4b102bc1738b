# Defines ecgait::core. The library hides its dependencies, so there are none to find.
include(${CMAKE_CURRENT_LIST_DIR}/ecgait-targets.cmake)
