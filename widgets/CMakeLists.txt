find_package(Qwt REQUIRED)

add_room(widgets/controls MOC USES core/signal core/files core/sources core/counting
    PUBLIC Qt6::Widgets)
add_room(widgets/plots MOC USES core/signal core/sources core/counting core/motion widgets/controls
    PUBLIC Qt6::Charts Qwt::Qwt)
add_room(widgets/views MOC
    USES core/signal core/sources core/counting core/motion core/study core/session widgets/controls widgets/plots)
add_room(widgets/dialogs MOC
    USES core/signal core/files core/sources core/counting core/motion core/study core/session core/training
         widgets/controls widgets/plots)
add_room(widgets/report MOC USES core/signal core/counting core/study widgets/controls
    PUBLIC Qt6::Charts Qt6::Svg)
