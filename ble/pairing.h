#pragma once
// Platform-specific (Linux): Qt has no pairing agent, so BlueZ is given one of ours.
#include "core/signal/units.h"

#include <QObject>

#include <functional>
#include <memory>
#include <string>

namespace ecgait {

/// Pairs with one device, without a code. While it lives, ecgait's agent agrees to that device, and to no other but
/// those of other `Pairing`s.
class Pairing : public QObject {
public:
    /// `onDone` comes from the event loop, with BlueZ's reason if it failed.
    Pairing(QString devicePath, Seconds patience, std::function<void(const std::string& failure)> onDone);
    /// To cancel it, disconnect: `CancelPairing` would also unpair a device whose keys have just been made.
    ~Pairing() override;

private:
    class Agent;

    QString m_path;
    std::shared_ptr<Agent> m_agent;
};

} // namespace ecgait
