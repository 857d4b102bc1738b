#pragma once

#include "widgets/scene.h"
#include "widgets/tile.h"

namespace ecgait {

/// The step counts, each beside the reference, and the cadence.
class CountBar : public QWidget {
    Q_OBJECT

public:
    explicit CountBar(QWidget* parent = nullptr);
    void setScene(const Scene& scene);

private:
    Tile* m_reference;
    Tile* m_imfs;
    Tile* m_cadence;
    Scene m_shown;
};

} // namespace ecgait
