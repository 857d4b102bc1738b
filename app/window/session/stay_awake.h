#pragma once

#include "app/common/platform/platform.h"
#include "app/common/platform/screen_keeper.h"
#include "app/window/latest_job.h"

namespace ecgait {

/// Keeps the computer awake and its screen on while it lives.
class StayAwake {
public:
    StayAwake();

    /// For the status bar: what could not be had, if anything.
    [[nodiscard]] QString shortcoming() const;

private:
    struct Locks {
        SleepBlocker sleep;
        ScreenKeeper screen;
    };

    std::shared_ptr<Locks> m_locks;
    LatestJob m_locking;
};

} // namespace ecgait
