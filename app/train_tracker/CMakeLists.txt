file(GLOB sources CONFIGURE_DEPENDS train_tracker/*.cpp)
add_executable(train-tracker ${sources})
target_compile_options(train-tracker PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-ftree-vectorize -fno-trapping-math>)
target_link_libraries(train-tracker PRIVATE ecgait-core fmt::fmt)
