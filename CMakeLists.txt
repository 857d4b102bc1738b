cmake_minimum_required(VERSION 3.25)
project(ecgait VERSION 0.1.0 DESCRIPTION "Counts steps from an ECG" LANGUAGES CXX)

option(ECGAIT_PROGRAMS "Build the two programs; without them nothing needs Qt" ON)
option(ECGAIT_TESTS "Build the tests and the benchmark" ON)
option(ECGAIT_FUZZ "Link the fuzz targets with libFuzzer" OFF)
option(ECGAIT_UNITY "Compile the sources of each folder as one unit" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Unoptimised EEMD cannot keep up with a belt" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/packaging/cmake)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    add_compile_options(-Wno-restrict) # GCC 12 raises it for sound uses of std::string
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND ECGAIT_UNITY)
    add_compile_options(-Wno-subobject-linkage) # it takes an included source file for a header
endif()
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    # On Arm a compiler may fuse a multiplication with an addition, and would then round otherwise than on x86-64.
    add_compile_options(-ffp-contract=off -Wno-psabi)
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
    # Every such processor has NEON, and Highway's other variants of it add nothing that EEMD uses.
    add_compile_definitions(HWY_COMPILE_ONLY_STATIC)
endif()
# Highway's plain fallback then has one lane. Its imitation of four takes minutes to compile under the sanitisers.
add_compile_definitions(HWY_BROKEN_EMU128=1)
find_program(CCACHE ccache)
if(CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    # Without these settings ccache keeps nothing that was compiled with a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER
        ${CMAKE_COMMAND} -E env CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_DEPEND=1 ${CCACHE})
endif()

include(Rooms)
find_package(fmt CONFIG REQUIRED)
add_subdirectory(core)
add_subdirectory(app/python EXCLUDE_FROM_ALL)

if(ECGAIT_PROGRAMS)
    find_package(Qt6 6.4 REQUIRED COMPONENTS Charts Widgets Svg PrintSupport Concurrent)
    add_compile_definitions(QT_NO_KEYWORDS ECGAIT_VERSION="${PROJECT_VERSION}")
    precompile(widget-headers LINK Qt6::Widgets HEADERS <QApplication> <QBoxLayout> <QComboBox> <QDateTime> <QDialog>
        <QFormLayout> <QGraphicsView> <QLabel> <QMouseEvent> <QPainter> <QPushButton> <QStyleOption> <QTimer>)
    add_subdirectory(ble)
    add_subdirectory(widgets)
    add_subdirectory(app)
endif()

add_subdirectory(packaging)

if(ECGAIT_TESTS)
    enable_testing()
    add_subdirectory(tests)
    if(ECGAIT_PROGRAMS)
        add_subdirectory(tests/bench)
    endif()
endif()
