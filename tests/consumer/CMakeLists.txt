# A project of its own, which .ci/check-package builds against the installed library.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

find_package(ecgait 0.1 REQUIRED)
add_executable(count-steps count_steps.cpp)
target_link_libraries(count-steps PRIVATE ecgait::core)
