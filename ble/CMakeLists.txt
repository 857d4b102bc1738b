find_package(Qt6 REQUIRED COMPONENTS Bluetooth DBus SerialPort)

file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(ecgait-ble STATIC ${sources})
set_target_properties(ecgait-ble PROPERTIES AUTOMOC ON)
target_link_libraries(ecgait-ble PUBLIC ecgait-core PRIVATE Qt6::Bluetooth Qt6::DBus Qt6::SerialPort fmt::fmt)
target_precompile_headers(ecgait-ble PRIVATE <QtCore>)
