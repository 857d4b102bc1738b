# A room is a folder with a target of its own. .ci/check-rooms reads the calls of add_room, and holds the includes to them.

# Compiles the sources of each folder as one unit, as nearly all of a compiler's time goes on headers. The files of a
# folder then share their private names. If two clash, rename one, or give its file or folder after `target`.
function(compile_by_folder target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${ECGAIT_UNITY} UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    foreach(alone ${ARGN})
        list(FILTER sources EXCLUDE REGEX "/${alone}(/|$)")
    endforeach()
    foreach(source ${sources})
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
    get_target_property(has_moc ${target} AUTOMOC)
    if(has_moc AND ECGAIT_UNITY)
        # CMake keeps moc's output out of every unit, so a file of our own brings it in.
        set(output ${CMAKE_CURRENT_BINARY_DIR}/${target}_autogen/mocs_compilation.cpp)
        set(wrapper ${CMAKE_CURRENT_BINARY_DIR}/${target}_moc.cpp)
        file(CONFIGURE OUTPUT ${wrapper} CONTENT "#include \"${target}_autogen/mocs_compilation.cpp\"\n")
        target_sources(${target} PRIVATE ${wrapper})
        set_source_files_properties(${output} PROPERTIES HEADER_FILE_ONLY ON)
        set_source_files_properties(${wrapper} PROPERTIES UNITY_GROUP ${group} SKIP_AUTOGEN ON)
    endif()
endfunction()

# Precompiles the standard library, fmt and any further HEADERS, for several rooms to share. Only for GCC, which falls
# back on the headers themselves where a file's flags do not fit.
function(precompile name)
    if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
        return()
    endif()
    cmake_parse_arguments(PARSE_ARGV 1 shared "" "" "LINK;HEADERS")
    file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
    add_library(${name} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
    target_link_libraries(${name} PRIVATE fmt::fmt ${shared_LINK})
    target_precompile_headers(${name} PRIVATE <algorithm> <array> <chrono> <cmath> <complex> <deque> <filesystem>
        <fstream> <functional> <future> <map> <memory> <numeric> <optional> <ranges> <set> <span> <string> <thread>
        <variant> <vector> <fmt/format.h> ${shared_HEADERS})
    if(shared_LINK)
        optimise_lightly(${name})
    endif()
endfunction()
set(CMAKE_PCH_WARN_INVALID OFF)

function(use_precompiled target headers)
    if(TARGET ${headers})
        target_precompile_headers(${target} REUSE_FROM ${headers})
    endif()
endfunction()

# For code that leaves all long work to the core. More would only make GCC take longer.
function(optimise_lightly target)
    target_compile_options(${target} PRIVATE $<$<AND:$<CXX_COMPILER_ID:GNU>,$<CONFIG:Release>>:-O1>)
endfunction()

# add_room(core/files ...) makes the target core-files of all sources in and below that folder.
#   USES     the rooms whose headers it may include
#   PUBLIC   other libraries that its headers need; PRIVATE, that only its sources need
#   ALONE    files and folders that are not compiled together with their neighbours
#   PROGRAM  makes an executable of this name, and no library
#   SHARED   makes a shared library
#   PYTHON   makes a module for Python of this name, in the folder python of the build
#   MOC      for rooms with Q_OBJECT classes
#   EXCEPT   files that another target compiles
function(add_room folder)
    cmake_parse_arguments(PARSE_ARGV 1 room "MOC;SHARED" "PROGRAM;PYTHON" "USES;PUBLIC;PRIVATE;ALONE;EXCEPT")
    set(path ${PROJECT_SOURCE_DIR}/${folder})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${path}/*.cpp ${path}/*.h)
    list(TRANSFORM room_EXCEPT PREPEND ${path}/)
    list(REMOVE_ITEM sources ${room_EXCEPT})
    string(REPLACE / - target ${folder})
    string(REPLACE / - used "${room_USES}")
    if(room_PROGRAM)
        set(target ${room_PROGRAM})
        add_executable(${target} ${sources})
    elseif(room_SHARED)
        add_library(${target} SHARED ${sources})
    elseif(room_PYTHON)
        if(EXISTS /usr/bin/python3 AND NOT Python_EXECUTABLE)
            set(Python_EXECUTABLE /usr/bin/python3) # the one that sees the system's packages
        endif()
        find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
        find_package(pybind11 CONFIG REQUIRED)
        pybind11_add_module(${target} NO_EXTRAS ${sources})
        set_target_properties(${target} PROPERTIES OUTPUT_NAME ${room_PYTHON} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python)
    else()
        add_library(${target} STATIC ${sources})
        target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
        target_link_libraries(${target} PUBLIC ${used})
    endif()
    target_link_libraries(${target} PUBLIC ${room_PUBLIC} PRIVATE ${used} ${room_PRIVATE} fmt::fmt)
    set_target_properties(${target} PROPERTIES AUTOMOC ${room_MOC} AUTOGEN_ORIGIN_DEPENDS OFF)
    compile_by_folder(${target} ${room_ALONE})
    if(NOT folder MATCHES "^core/")
        optimise_lightly(${target})
    endif()
    if(folder MATCHES "^(widgets/|app/(cli|window)$)")
        use_precompiled(${target} widget-headers)
    elseif(folder MATCHES "^core/" AND NOT room_SHARED)
        use_precompiled(${target} core-headers)
    endif()
endfunction()
