#include "app/window/session/stay_awake.h"

namespace ecgait {

StayAwake::StayAwake() {
    m_locking.start([] { return deletedThrough(runInBackground, std::make_unique<Locks>()); },
                    [this](std::shared_ptr<Locks> locks) { m_locks = std::move(locks); });
}

QString StayAwake::shortcoming() const {
    if (m_locks && !m_locks->sleep.isBlocking()) {
        return QObject::tr(", sleep is not blocked");
    }
    return m_locks && !m_locks->screen.isKeeping() ? QObject::tr(", the screen may go dark") : QString();
}

} // namespace ecgait
