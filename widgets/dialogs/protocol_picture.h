#pragma once

#include "core/session/protocol.h"

#include <QWidget>

namespace ecgait {

/// Speed and incline over time. A stage that may end otherwise than by its time is paler.
class ProtocolPicture : public QWidget {
public:
    ProtocolPicture();
    void setProtocol(Protocol protocol);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Protocol m_protocol;
};

} // namespace ecgait
