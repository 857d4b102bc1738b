find_package(Qwt REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(ecgait-widgets STATIC ${sources})
set_target_properties(ecgait-widgets PROPERTIES AUTOMOC ON)
target_link_libraries(ecgait-widgets PUBLIC ecgait-core Qt6::Charts Qt6::Svg Qt6::Widgets Qwt::Qwt)
target_precompile_headers(ecgait-widgets PRIVATE <QtWidgets>)
