find_package(Catch2 CONFIG REQUIRED) # 2 or 3; support/catch_versions.h hides the difference
find_package(rapidcheck CONFIG REQUIRED)
include(Catch)

# Catch2 and RapidCheck are slow to compile, and the tests themselves need no speed.
add_compile_options($<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
add_compile_definitions(ECGAIT_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(ecgait-test-support STATIC ${support_sources})
target_link_libraries(ecgait-test-support PUBLIC core-session core-training Catch2::Catch2 fmt::fmt)
compile_by_folder(ecgait-test-support)

find_package(hwy CONFIG REQUIRED)
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS core/*.cpp)
# With the terminal's wording of remedies, so that the tests see messages as a user does.
add_executable(core-tests ${core_sources} ../app/common/remedies.cpp)
target_link_libraries(core-tests PRIVATE ecgait::core ecgait-test-support Catch2::Catch2WithMain rapidcheck hwy::hwy)
target_precompile_headers(core-tests PRIVATE support/catch_versions.h <rapidcheck/catch.h>)
compile_by_folder(core-tests heart tracker reference_counter_test.cpp)
if(CMAKE_CROSSCOMPILING)
    # An emulator takes longer to start a program than most tests take to run, so each of a few processes runs many.
    foreach(shard RANGE 7)
        add_test(NAME "core: part ${shard}" COMMAND core-tests --order rand --rng-seed 1 --shard-count 8 --shard-index ${shard})
        set_tests_properties("core: part ${shard}" PROPERTIES ENVIRONMENT RC_PARAMS=seed=1 TIMEOUT 3600)
    endforeach()
else()
    catch_discover_tests(core-tests TEST_PREFIX "core: " PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
endif()

add_subdirectory(fuzz)

# Here only for the compiler and clang-tidy; .ci/check-package runs it.
add_executable(count-steps consumer/count_steps.cpp)
target_link_libraries(count-steps PRIVATE ecgait::core)

if(ECGAIT_PROGRAMS)
    find_package(Qt6 REQUIRED COMPONENTS Test)
    file(GLOB window_sources CONFIGURE_DEPENDS app/window/*.cpp widgets/*.cpp)
    add_executable(window-tests ${window_sources})
    target_link_libraries(window-tests PRIVATE ecgait-test-support app-window Catch2::Catch2WithMain Qt6::Test)
    compile_by_folder(window-tests)
    catch_discover_tests(window-tests TEST_PREFIX "window: ")

    add_subdirectory(ble)
    add_custom_target(python-package ALL)
    add_dependencies(python-package app-python)

    add_library(early-thread MODULE app/cli/early_thread.cpp)
    set_target_properties(early-thread PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})

    if(EXISTS /usr/bin/python3 AND NOT Python3_EXECUTABLE)
        set(Python3_EXECUTABLE /usr/bin/python3) # the one that sees the system's packages
    endif()
    find_package(Python3 REQUIRED COMPONENTS Interpreter)
    file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
    foreach(script ${scripts})
        string(REGEX REPLACE "^(.*/)?([^/]+)/test_(.*)\\.py" "\\2: \\3" name ${script})
        add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
        set_tests_properties(${name} PROPERTIES
            ENVIRONMENT "ECGAIT_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support:${PROJECT_BINARY_DIR}/python"
            SKIP_RETURN_CODE 77
            COST 100) # the long ones start first, so that no core idles at the end
    endforeach()
endif()
