find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)

file(GLOB common_sources CONFIGURE_DEPENDS common/*.cpp)
add_library(ecgait-common STATIC ${common_sources})
target_link_libraries(ecgait-common PUBLIC ecgait-core ecgait-ble CLI11::CLI11 fmt::fmt)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(ecgait-cli ${cli_sources})
target_link_libraries(ecgait-cli PRIVATE ecgait-common ecgait-widgets nlohmann_json::nlohmann_json)

# A library, so that tests can drive the real window.
file(GLOB window_sources CONFIGURE_DEPENDS window/*.cpp window/*.h)
list(FILTER window_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(ecgait-window STATIC ${window_sources})
set_target_properties(ecgait-window PROPERTIES AUTOMOC ON)
target_link_libraries(ecgait-window PUBLIC ecgait-common ecgait-widgets)
target_precompile_headers(ecgait-window REUSE_FROM ecgait-widgets)

add_executable(ecgait window/main.cpp)
qt_add_resources(ecgait icons PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${PROJECT_SOURCE_DIR}/resources/ecgait.svg)
target_link_libraries(ecgait PRIVATE ecgait-common ecgait-window)
