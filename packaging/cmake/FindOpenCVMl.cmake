# Debian's libopencv-ml-dev has no CMake file; the package that has one pulls in all of OpenCV.
find_path(OpenCVMl_INCLUDE_DIR opencv2/ml.hpp PATH_SUFFIXES opencv4)
find_library(OpenCVMl_LIBRARY opencv_ml)
find_library(OpenCVMl_CORE_LIBRARY opencv_core)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(OpenCVMl REQUIRED_VARS OpenCVMl_LIBRARY OpenCVMl_CORE_LIBRARY OpenCVMl_INCLUDE_DIR)

if(OpenCVMl_FOUND AND NOT TARGET OpenCV::ml)
    add_library(OpenCV::ml INTERFACE IMPORTED)
    target_include_directories(OpenCV::ml INTERFACE ${OpenCVMl_INCLUDE_DIR})
    target_link_libraries(OpenCV::ml INTERFACE ${OpenCVMl_LIBRARY} ${OpenCVMl_CORE_LIBRARY})
endif()
