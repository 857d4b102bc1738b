#pragma once

#include "app/window/document.h"
#include "app/window/latest_job.h"

namespace ecgait {

class Picture;

/// Exports recordings and pictures from the window. A right click on any plot offers its picture.
class Exporter : public QObject {
    Q_OBJECT

public:
    using Inputs = std::function<std::vector<std::filesystem::path>()>;

    /// `inputs` tells the files that are open, which no picture may replace.
    Exporter(QWidget* window, Inputs inputs);

    void askAndExport(const Document::Contents& document, const CleanSettings& clean);
    void askAndSavePicture(QWidget& widget);

Q_SIGNALS:
    void exported(const QString& path);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Order {
        Document::Contents document;
        const Output* output;
        bool withPersonalDetails;
        CleanSettings clean;
        QString path;
    };

    /// An export stops only an earlier one to the same file.
    [[nodiscard]] LatestJob& jobFor(const QString& path);
    void askAndSave(const Picture& picture);
    void confirmAndRun(const Order& order);
    void run(const Order& order);

    QWidget* m_window;
    Inputs m_inputs;
    QString m_folder;
    std::map<QString, LatestJob> m_jobs;
};

} // namespace ecgait
