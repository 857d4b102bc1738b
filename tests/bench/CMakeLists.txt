find_package(benchmark CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(ecgait-bench ${sources})
target_link_libraries(ecgait-bench PRIVATE core-session benchmark::benchmark fmt::fmt hwy::hwy ${CMAKE_DL_LIBS})
target_compile_definitions(ecgait-bench PRIVATE ECGAIT_CLI="$<TARGET_FILE:ecgait-cli>")
add_dependencies(ecgait-bench ecgait-cli)
compile_by_folder(ecgait-bench)

# Apart, so that the figures above are taken without Qt in the process.
file(GLOB window_sources CONFIGURE_DEPENDS window/*.cpp)
add_executable(ecgait-window-bench ${window_sources})
target_link_libraries(ecgait-window-bench PRIVATE app-window benchmark::benchmark)
compile_by_folder(ecgait-window-bench)
