find_package(benchmark CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(ecgait-bench ${sources})
target_link_libraries(ecgait-bench PRIVATE ecgait-core benchmark::benchmark fmt::fmt hwy::hwy ${CMAKE_DL_LIBS})
