if(POLICY CMP0167)
    cmake_policy(SET CMP0167 NEW) # Boost's own CMake files
endif()
find_package(Boost REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(kissfft CONFIG REQUIRED COMPONENTS SHARED float)
find_package(LibArchive REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(pugixml CONFIG REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_library(CSV csv REQUIRED)
find_library(HDF5_CPP NAMES hdf5_serial_cpp hdf5_cpp REQUIRED)
find_path(FAST_FLOAT fast_float/fast_float.h REQUIRED)
find_path(RAPIDJSON rapidjson/reader.h REQUIRED)
pkg_check_modules(hdf5 REQUIRED IMPORTED_TARGET hdf5)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(matio REQUIRED IMPORTED_TARGET matio)
pkg_check_modules(pcre2 REQUIRED IMPORTED_TARGET libpcre2-8)
pkg_check_modules(soxr REQUIRED IMPORTED_TARGET soxr)

set(protocols "")
foreach(protocol treadmill tightness activity ramp bruce)
    set(file ${PROJECT_SOURCE_DIR}/resources/protocols/${protocol}.csv)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} text)
    string(APPEND protocols "BuiltIn{\"${protocol}\", R\"csv(${text})csv\"},\n")
endforeach()
file(CONFIGURE OUTPUT protocols.inc CONTENT "@protocols@" @ONLY)

# The shipped models are built in, so that the programs need no file beside them. They are too long for a string.
foreach(model activity beats tracker)
    set(file ${PROJECT_SOURCE_DIR}/resources/${model}.model)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} bytes HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
    file(CONFIGURE OUTPUT ${model}_model.inc CONTENT "std::initializer_list<char>{@bytes@}" @ONLY)
endforeach()
file(CONFIGURE OUTPUT version.inc CONTENT "\"@PROJECT_VERSION@\"" @ONLY)
include_directories(${CMAKE_CURRENT_BINARY_DIR})

# The shared library holds the rooms, so they must fit into one.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
# The filters and the tracker are plain loops, written for the compiler to vectorise.
add_compile_options("$<$<CXX_COMPILER_ID:GNU,Clang>:-ftree-vectorize;-fno-math-errno;-fno-trapping-math>")
# EEMD fuses operations where it says so and nowhere else, so that all compilers round it alike.
set_source_files_properties(counting/emd/member_group.cpp
    PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang>:-ffp-contract=off> SKIP_PRECOMPILE_HEADERS ON)
precompile(core-headers)

add_room(core/signal
    PUBLIC Boost::headers Threads::Threads PRIVATE kissfft::kissfft-float PkgConfig::soxr)
add_room(core/files USES core/signal
    PRIVATE nlohmann_json::nlohmann_json SQLite::SQLite3 LibArchive::LibArchive PkgConfig::matio
    pugixml::pugixml ZLIB::ZLIB ${CSV} ${HDF5_CPP} PkgConfig::hdf5 PkgConfig::pcre2 PkgConfig::sndfile)
target_include_directories(core-files SYSTEM PRIVATE ${FAST_FLOAT} ${RAPIDJSON})
add_room(core/sources USES core/signal)
target_compile_options(core-sources PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overflow>) # GCC 14 misjudges vector::insert
add_room(core/counting USES core/signal
    PRIVATE hwy::hwy ALONE member_group.cpp reference_counter.cpp heart tracker)
add_room(core/motion USES core/signal core/counting)
add_room(core/study USES core/signal core/files core/sources core/counting core/motion
    PRIVATE nlohmann_json::nlohmann_json)
add_room(core/session USES core/signal core/files core/sources core/counting core/study PRIVATE ${CMAKE_DL_LIBS})

if(ECGAIT_PROGRAMS OR ECGAIT_TESTS)
    find_package(OpenCVMl REQUIRED)
    # dlib's own files for CMake and pkg-config ask for libraries that its package does not bring.
    find_library(DLIB dlib REQUIRED)
    find_library(BLAS blas REQUIRED) # dlib's headers call it
    add_room(core/training USES core/signal core/files core/counting core/motion
        PRIVATE OpenCV::ml ${DLIB} ${BLAS} ALONE dlib_network.cpp)
endif()

add_subdirectory(api)
