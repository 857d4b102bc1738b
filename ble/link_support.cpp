#include "ble/link_support.h"

#include <QLoggingCategory>
#include <QTime>

#include <ctime>

namespace ecgait {

Seconds hostTime() {
#ifdef CLOCK_BOOTTIME
    timespec time{};
    clock_gettime(CLOCK_BOOTTIME, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
#else
    return std::chrono::steady_clock::now().time_since_epoch();
#endif
}

void logLink(std::string_view line) {
    static const QLoggingCategory category("ecgait.link", QtWarningMsg);
    qCInfo(category).noquote() << QTime::currentTime().toString("HH:mm:ss.zzz")
                               << QString::fromStdString(std::string(line));
}

} // namespace ecgait
