#pragma once

#include "app/window/latest_job.h"

#include <QDialog>
#include <QImage>
#include <QLineEdit>
#include <QListWidget>
#include <QMap>
#include <QTextBrowser>

namespace ecgait {

/// The manual that is built into the program, beside the list of its pages.
class ManualWindow : public QDialog {
    Q_OBJECT

public:
    static constexpr const char* keysPage = "keys";

    /// `keys` is a page of Markdown.
    ManualWindow(QString keys, QWidget* parent);

    /// Such as "window.md#history".
    void showPage(const QString& address);
    [[nodiscard]] const QString& page() const { return m_page; }

private:
    struct Page {
        QString markdown;
        QMap<QString, QImage> images;
    };

    void present(const Page& page, const QString& heading);
    void listMatchingPages();
    void findNext();

    QString m_keys;
    QString m_page;
    QLineEdit* m_search = new QLineEdit;
    QListWidget* m_pages = new QListWidget;
    QTextBrowser* m_text = new QTextBrowser;
    LatestJob m_loading;
};

} // namespace ecgait
