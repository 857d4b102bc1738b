find_package(nlohmann_json CONFIG REQUIRED)

# Python loads it with ctypes, so one wheel serves every version of Python.
add_room(app/python SHARED USES core/signal core/files core/counting core/study PRIVATE nlohmann_json::nlohmann_json)
set(package ${PROJECT_BINARY_DIR}/python/ecgait)
set_target_properties(app-python PROPERTIES OUTPUT_NAME binding LIBRARY_OUTPUT_DIRECTORY ${package})
target_link_options(app-python PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/ecgait ecgait/*.py ecgait/py.typed)
foreach(module ${modules})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/ecgait/${module} ${package}/${module} SYMBOLIC)
endforeach()
