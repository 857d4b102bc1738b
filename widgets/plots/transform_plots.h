#pragma once

#include "core/motion/activity/transforms.h"
#include "widgets/plots/layered_plot.h"

namespace ecgait {

/// Kaneko's three views of one stretch of acceleration.
struct Transforms {
    /// Takes a while.
    Transforms(const Signal& acceleration, TimeSpan stretch, const std::stop_token& stop);

    TimeSpan span;
    std::array<std::shared_ptr<const Trace>, 4> lowPass; ///< x, y, z and the magnitude
    std::vector<float> cepstrum;
    TimeFrequency matrix;
};

/// The three side by side. They keep to their stretch, and do not pan or zoom.
class TransformPlots : public QWidget {
    Q_OBJECT

public:
    TransformPlots();

    void setTransforms(const std::shared_ptr<const Transforms>& transforms, const QString& notice = {});
    [[nodiscard]] const Transforms* transforms() const { return m_transforms.get(); }

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    class CepstrumPlot;
    class MatrixPlot;

    std::shared_ptr<const Transforms> m_transforms;
    TimeView m_stretch;
    LayeredPlot* m_lowPass;
    CepstrumPlot* m_cepstrum;
    MatrixPlot* m_matrix;
};

} // namespace ecgait
