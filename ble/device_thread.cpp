#include "ble/device_thread.h"

#include <QCoreApplication>
#include <QLoggingCategory>
#include <QThread>

#include <array>
#include <mutex>

namespace ecgait {
namespace {

/// Platform-specific (Linux). Qt finds BlueZ's version by running its program. Where it cannot, as in a sandbox, it
/// falls back on raw sockets, which know nothing of BlueZ's pairings. Set before `main`, as no thread may be reading.
[[maybe_unused]] const bool usesBluezOverDBus = qEnvironmentVariableIsSet("BLUETOOTH_FORCE_DBUS_LE_VERSION") ||
                                                qputenv("BLUETOOTH_FORCE_DBUS_LE_VERSION", QByteArray("5.66"));

struct SharedThread {
    QThread thread;
    QObject context;
    std::mutex mutex;
    int shares = 0;
};

/// Never destroyed: Qt's own statics point to the thread and the application until the very end.
SharedThread& sharedThread() {
    static SharedThread* const instance = [] {
        if (QCoreApplication::instance() == nullptr) {
            static int argc = 1;
            static std::string name = "ecgait";
            static std::array<char*, 2> argv{name.data(), nullptr};
            // Qt would remark on a locale without UTF-8, which makes no difference here.
            const QtMessageHandler usual =
                qInstallMessageHandler([](QtMsgType, const QMessageLogContext&, const QString&) {});
            new QCoreApplication(argc, argv.data());
            qInstallMessageHandler(usual);
        }
        auto* made = new SharedThread;
        made->thread.setObjectName("devices");
        made->context.moveToThread(&made->thread);
        return made;
    }();
    return *instance;
}

} // namespace

DeviceThread::DeviceThread(bool logsLink) {
    const std::scoped_lock lock(sharedThread().mutex);
    if (logsLink || sharedThread().shares == 0) {
        QLoggingCategory::setFilterRules(logsLink ? "ecgait.link=true\nqt.bluetooth*=true" : "qt.bluetooth*=false");
    }
    if (sharedThread().shares++ == 0) {
        sharedThread().thread.start();
    }
}

DeviceThread::~DeviceThread() {
    const std::scoped_lock lock(sharedThread().mutex);
    if (--sharedThread().shares == 0) {
        sharedThread().thread.quit();
        sharedThread().thread.wait();
    }
}

void DeviceThread::post(std::function<void()> work) const {
    QMetaObject::invokeMethod(&sharedThread().context, std::move(work), Qt::QueuedConnection);
}

void DeviceThread::run(std::function<void()> work) const {
    QMetaObject::invokeMethod(&sharedThread().context, std::move(work), Qt::BlockingQueuedConnection);
}

} // namespace ecgait
