find_package(Qt6 REQUIRED COMPONENTS Bluetooth DBus SerialPort)

add_room(ble MOC USES core/signal core/sources PRIVATE Qt6::Bluetooth Qt6::DBus Qt6::SerialPort)
