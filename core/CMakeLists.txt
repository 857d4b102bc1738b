find_package(Boost REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(kissfft CONFIG REQUIRED COMPONENTS SHARED float)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(soxr REQUIRED IMPORTED_TARGET soxr)
find_library(EDFLIB edf REQUIRED)

set(protocols "")
foreach(protocol treadmill tightness activity)
    set(file ${PROJECT_SOURCE_DIR}/resources/protocols/${protocol}.csv)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} text)
    string(APPEND protocols "BuiltIn{\"${protocol}\", R\"csv(${text})csv\"},\n")
endforeach()
file(CONFIGURE OUTPUT protocols.inc CONTENT "@protocols@" @ONLY)
set_source_files_properties(session/protocol.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(ecgait-core STATIC ${sources})
# The filters and the tracker are plain loops, written for the compiler to vectorise.
target_compile_options(ecgait-core PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-ftree-vectorize -fno-math-errno -fno-trapping-math>)
# EEMD fuses operations where it says so and nowhere else, so that all compilers round it alike.
set_source_files_properties(emd/member_pair.cpp PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang>:-ffp-contract=off>)
target_include_directories(ecgait-core PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(ecgait-core
    PUBLIC Boost::headers Threads::Threads
    PRIVATE fmt::fmt hwy::hwy kissfft::kissfft-float nlohmann_json::nlohmann_json PkgConfig::soxr SQLite::SQLite3
            ${EDFLIB})

find_package(OpenCVMl REQUIRED)
target_link_libraries(ecgait-core PRIVATE OpenCV::ml)
# The shipped activity model is built in, so that the programs need no file beside them.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/activity.model)
file(READ ${PROJECT_SOURCE_DIR}/resources/activity.model activity_model)
file(CONFIGURE OUTPUT generated/activity_model.inc CONTENT "R\"(@activity_model@)\"" @ONLY)
target_include_directories(ecgait-core PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
