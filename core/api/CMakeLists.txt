# The shared library holds the core, so the core must fit into one.
set_target_properties(ecgait-core PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)

add_library(ecgait-library SHARED ecgait.cpp)
add_library(ecgait::core ALIAS ecgait-library)
set_target_properties(ecgait-library PROPERTIES
    OUTPUT_NAME ecgait EXPORT_NAME core VERSION 1.0.0 SOVERSION 1
    LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_sources(ecgait-library PUBLIC FILE_SET HEADERS FILES ecgait/ecgait.h)
target_compile_features(ecgait-library INTERFACE cxx_std_17)
target_compile_definitions(ecgait-library PRIVATE ECGAIT_LIBRARY_VERSION="${PROJECT_VERSION}")
target_link_libraries(ecgait-library PRIVATE ecgait-core)
if(LINUX)
    target_link_options(ecgait-library PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
