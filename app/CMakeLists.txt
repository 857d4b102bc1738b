find_package(CLI11 CONFIG REQUIRED)
find_package(Qt6 REQUIRED COMPONENTS DBus)
find_package(nlohmann_json CONFIG REQUIRED)

add_room(app/common USES core/signal core/files core/sources core/counting core/study core/session ble
    PUBLIC CLI11::CLI11 fmt::fmt PRIVATE Qt6::DBus)

add_room(app/cli PROGRAM ecgait-cli
    USES core/signal core/files core/sources core/counting core/motion core/study core/session core/training ble
         widgets/report app/common
    PRIVATE nlohmann_json::nlohmann_json)

# A library, so that tests can drive the real window.
add_room(app/window MOC EXCEPT main.cpp
    USES core/signal core/files core/sources core/counting core/motion core/study core/session core/training ble
         widgets/controls widgets/plots widgets/views widgets/dialogs widgets/report app/common)
file(GLOB manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/dev/*.md ${PROJECT_SOURCE_DIR}/docs/images/*)
qt_add_resources(app-window manual PREFIX /manual BASE ${PROJECT_SOURCE_DIR}/docs FILES ${manual})
add_executable(ecgait window/main.cpp)
optimise_lightly(ecgait)
use_precompiled(ecgait widget-headers)
qt_add_resources(ecgait icons PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${PROJECT_SOURCE_DIR}/resources/ecgait.svg)
target_link_libraries(ecgait PRIVATE app-window)

if(ECGAIT_TESTS)
    add_room(app/trainer PYTHON probe USES core/signal core/files core/sources core/counting)
endif()
