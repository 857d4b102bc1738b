#pragma once

#include "widgets/controls/tile.h"
#include "widgets/plots/scene.h"

namespace ecgait {

/// The step counts, each beside the reference, the cadence and the heart rate.
class CountBar : public QWidget {
    Q_OBJECT

public:
    CountBar();
    void setScene(const Scene& scene);

private:
    Tile* m_reference = new Tile("reference");
    Tile* m_tracker = new Tile("tracker");
    Tile* m_imfs = new Tile("imfs");
    Tile* m_cadence = new Tile("cadence");
    Tile* m_heart = new Tile("heart");
    Scene m_shown;
};

} // namespace ecgait
