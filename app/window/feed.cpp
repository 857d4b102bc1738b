#include "app/window/feed.h"

#include "core/signal/recording.h"

#include <QStringList>

namespace ecgait {

QString describeRates(const Scene& scene) {
    QStringList parts;
    for (const auto& [name, trace] : {std::pair(Feed::tr("ECG %1 Hz"), scene.ecg),
                                      std::pair(Feed::tr("accelerometer %1 Hz"), scene.acceleration)}) {
        if (!trace->runs().empty()) {
            parts << name.arg((scene.running ? trace->runs().back().rate : usualRate(trace->runs())).count(), 0, 'g',
                              4);
        }
    }
    return parts.join(", ");
}

} // namespace ecgait
