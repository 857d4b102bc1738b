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
    set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/${target}_autogen/mocs_compilation.cpp
        PROPERTIES UNITY_GROUP "${group}")
endfunction()

# add_room(core/files ...) makes the target core-files of all sources in and below that folder.
#   USES     the rooms whose headers it may include
#   PUBLIC   other libraries that its headers need; PRIVATE, that only its sources need
#   ALONE    files and folders that are not compiled together with their neighbours
#   PROGRAM  makes an executable of this name, and no library
#   SHARED   makes a shared library
#   MOC      for rooms with Q_OBJECT classes
#   EXCEPT   files that another target compiles
function(add_room folder)
    cmake_parse_arguments(PARSE_ARGV 1 room "MOC;SHARED" PROGRAM "USES;PUBLIC;PRIVATE;ALONE;EXCEPT")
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
    else()
        add_library(${target} STATIC ${sources})
        target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
        target_link_libraries(${target} PUBLIC ${used})
    endif()
    target_link_libraries(${target} PUBLIC ${room_PUBLIC} PRIVATE ${used} ${room_PRIVATE} fmt::fmt)
    set_target_properties(${target} PROPERTIES AUTOMOC ${room_MOC})
    compile_by_folder(${target} ${room_ALONE})
endfunction()
