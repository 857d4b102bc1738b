# The tests here are the test_*.py scripts, which the folder above registers. These are their tools.
enable_language(C)
find_package(nlohmann_json CONFIG REQUIRED)

# The firmware's encoder, compiled as the C that it is, for the fake belts.
add_executable(belt-encode encode.c)
set_target_properties(belt-encode PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(belt-encode PRIVATE -Wconversion)
target_include_directories(belt-encode PRIVATE ${PROJECT_SOURCE_DIR})

add_executable(belt-probe probe.cpp)
target_link_libraries(belt-probe PRIVATE app-common nlohmann_json::nlohmann_json)

add_executable(belt-window-tests dialog_test.cpp ../app/window/driver.cpp)
target_link_libraries(belt-window-tests PRIVATE ecgait-test-support app-window Catch2::Catch2WithMain Qt6::Test)
