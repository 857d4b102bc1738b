add_room(core/api SHARED USES core/signal core/files core/counting core/motion core/study)
add_library(ecgait::core ALIAS core-api)
set_target_properties(core-api PROPERTIES
    OUTPUT_NAME ecgait EXPORT_NAME core VERSION 1.0.0 SOVERSION 1 CXX_VISIBILITY_PRESET default
    LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_sources(core-api PUBLIC FILE_SET HEADERS FILES ecgait/ecgait.h)
target_compile_features(core-api INTERFACE cxx_std_17)
if(LINUX)
    target_link_options(core-api PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
