#include "app/common/arguments.h"
#include "app/common/belt_arguments.h"
#include "app/common/platform/platform.h"
#include "app/common/remedies.h"
#include "app/window/belt_picker.h"
#include "app/window/main_window.h"
#include "app/window/session/lab_control.h"
#include "ble/belt_source.h"
#include "core/signal/error.h"
#include "core/signal/text.h"
#include "widgets/controls/labels.h"

#include <CLI/CLI.hpp>

#include <QApplication>

#include <iostream>

namespace ecgait {
namespace {

int run(int argc, char** argv) {
    std::string file;
    SourceAddress source;
    double speed = 1.0;
    ReadOptions read;
    BeltOptions belt;
    CLI::App arguments("Counts steps from an ECG. A research tool, not a medical device.", "ecgait");
    CLI::Option* sourceOption = addSourceOptions(arguments, source, speed);
    arguments.add_option("FILE", file, "A recording to open")->type_name("")->excludes(sourceOption);
    addReadOptions(arguments, read);
    addBeltOptions(arguments, belt);
    LslChoices lsl;
    addLslOptions(arguments, lsl);
    arguments.get_option("--lsl")->needs(sourceOption);
    arguments.get_option("--lsl-markers")->needs(sourceOption);
    if (const std::optional<int> status =
            parseArguments(arguments, argc, argv, [&] { checkBeltOptions(source, belt); })) {
        return *status;
    }
    if (!hasDisplay()) {
        throw Error("there is no display; ecgait-cli does the same work without one");
    }

    std::stop_source interrupted;
    const InterruptWatcher watcher([&interrupted] { interrupted.request_stop(); });
    int argumentsForQt = 1;
    const QApplication application(argumentsForQt, argv);
    QApplication::setApplicationName("ecgait");
    QApplication::setWindowIcon(QIcon(":/ecgait.svg"));
    Preferences preferences;
    MainWindow window(preferences);
    auto* belts = window.findChild<BeltPicker*>();
    belts->setLogsLink(belt.logsLink);
    window.findChild<LabControl*>()->useForNextSource(lsl, source.kind == SourceAddress::Kind::Replay
                                                               ? "Replay of " +
                                                                     fileNameText(pathText(source.target)).toStdString()
                                                               : "");
    window.show();
    if (!file.empty()) {
        window.openFile(pathText(file), read);
    } else if (source.isDevice()) {
        belts->connectTo({source, {}, belt});
    } else if (source.isBelt()) {
        window.watch(openBelt(source, belt, speed), speed);
    } else if (!sourceOption->empty()) {
        window.openSource(source, speed, read);
    }
    const std::stop_callback closeOnInterrupt(interrupted.get_token(), [&window] {
        QMetaObject::invokeMethod(
            &window,
            [&window] {
                window.close();
                QApplication::exit();
            },
            Qt::QueuedConnection);
    });
    const int status = QApplication::exec();
    if (const std::optional<std::filesystem::path> refuge = window.saveSession()) {
        std::cerr << "ecgait: the session's disk has failed, so it was saved in " << printable(refuge->string())
                  << '\n';
    }
    return status;
}

} // namespace
} // namespace ecgait

int main(int argc, char** argv) {
    ecgait::setRemedyWording(ecgait::remedyInWindow);
    return ecgait::runReportingErrors("ecgait", [&] { return ecgait::run(argc, argv); });
}
