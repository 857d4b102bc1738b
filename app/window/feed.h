#pragma once

#include "core/counting/settings.h"
#include "core/sources/source.h"
#include "widgets/plots/scene.h"

#include <QObject>

namespace ecgait {

/// Where the window's scenes come from: a live source, or a recording under review.
class Feed : public QObject {
    Q_OBJECT

public:
    [[nodiscard]] const Scene& scene() const { return m_scene; }
    /// For the status bar.
    [[nodiscard]] virtual QString status() const = 0;
    [[nodiscard]] virtual SourceStatus sourceStatus() const { return {}; }
    virtual void stopSource() {}
    virtual void setSettings(const AnalysisSettings& settings) = 0;

Q_SIGNALS:
    void sceneChanged();
    /// -1 when nothing is going on.
    void progressed(int percent);
    void failed(const QString& cause);
    void sourceFailed(const QString& cause);

protected:
    void publish(Scene scene) {
        m_scene = std::move(scene);
        Q_EMIT sceneChanged();
    }

private:
    Scene m_scene;
};

/// Such as "ECG 200 Hz, accelerometer 50 Hz".
[[nodiscard]] QString describeRates(const Scene& scene);

} // namespace ecgait
