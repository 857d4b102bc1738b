#include "app/window/help/manual_window.h"

#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/controls/theme.h"

#include <QAbstractTextDocumentLayout>
#include <QDesktopServices>
#include <QDir>
#include <QPointer>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextTable>

namespace ecgait {
namespace {

constexpr const char* manualFolder = ":/manual/";
constexpr int pictureWidth = 660;

QString manualText(const QString& name) {
    QFile file(manualFolder + name);
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

/// As links name a heading.
QString anchorOf(const QString& heading) {
    static const QRegularExpression punctuation("[^\\w -]");
    return heading.toLower().remove(punctuation).replace(' ', '-');
}

void ruleTables(const QTextDocument& document) {
    for (QTextFrame* frame : document.rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat format = table->format();
            format.setBorderCollapse(true);
            format.setBorderBrush(colourOf(Ink::Muted, 0.4));
            format.setCellSpacing(0.0);
            format.setCellPadding(4.0);
            format.setTopMargin(6.0);
            format.setBottomMargin(6.0);
            table->setFormat(format);
        }
    }
}

} // namespace

ManualWindow::ManualWindow(QString keys, QWidget* parent) : QDialog(parent), m_keys(std::move(keys)) {
    setWindowTitle(tr("Manual"));
    QStringList names{"first-session.md", "window.md", keysPage};
    names << QDir(manualFolder).entryList({"*.md"});
    names.removeDuplicates();
    for (const QString& name : names) {
        const QString text = name == keysPage ? m_keys : manualText(name);
        (new QListWidgetItem(text.section('\n', 0, 0).mid(2), m_pages))->setData(Qt::UserRole, name);
    }
    described(m_pages, {}, tr("The manual's pages"), tr("Pages"));
    m_pages->setWordWrap(true);
    m_pages->setFixedWidth(32 * fontMetrics().averageCharWidth());
    m_text->setAccessibleName(tr("The page"));
    m_text->setOpenLinks(false);
    horizontalBox({m_pages, {m_text, 1}}, this);
    resize(1000, 700);
    connect(m_pages, &QListWidget::currentItemChanged, this,
            [this](const QListWidgetItem* item) { showPage(item->data(Qt::UserRole).toString()); });
    connect(m_text, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
        if (link.isRelative()) {
            showPage((link.path().isEmpty() ? m_page : link.path()) + '#' + link.fragment());
        } else {
            QDesktopServices::openUrl(link);
        }
    });
}

void ManualWindow::showPage(const QString& address) {
    const QString name = address.section('#', 0, 0);
    const QModelIndexList rows =
        m_pages->model()->match(m_pages->model()->index(0, 0), Qt::UserRole, name, 1, Qt::MatchExactly);
    if (rows.isEmpty()) {
        return;
    }
    const QSignalBlocker blocker(m_pages);
    m_pages->setCurrentRow(rows.front().row());
    const auto load = [name, keys = m_keys, density = devicePixelRatio()] {
        Page loaded{name == keysPage ? keys : manualText(name), {}};
        for (const QRegularExpressionMatch& match :
             QRegularExpression("\\((images/[^)]+)\\)").globalMatch(loaded.markdown)) {
            QImage image = QImage(manualFolder + match.captured(1))
                               .scaledToWidth(qRound(pictureWidth * density), Qt::SmoothTransformation);
            image.setDevicePixelRatio(density);
            loaded.images[match.captured(1)] = image;
        }
        return loaded;
    };
    m_loading.start(load, [this, name, heading = address.section('#', 1)](const Page& loaded) {
        m_page = name;
        present(loaded, heading);
    });
}

void ManualWindow::present(const Page& page, const QString& heading) {
    // Filled while no view has it, or every change would lay it out anew.
    auto* document = new QTextDocument(m_text);
    document->setDefaultFont(scaledFont(1.1));
    document->setMarkdown(page.markdown);
    document->setDocumentMargin(16.0);
    for (const auto& [name, image] : page.images.asKeyValueRange()) {
        document->addResource(QTextDocument::ImageResource, QUrl(name), image);
    }
    ruleTables(*document);
    const QPointer<QTextDocument> before = m_text->document();
    m_text->setDocument(document);
    delete before;
    m_text->verticalScrollBar()->setValue(0);
    for (QTextBlock block = document->begin(); block.isValid() && !heading.isEmpty(); block = block.next()) {
        if (block.blockFormat().headingLevel() > 0 && anchorOf(block.text()) == heading) {
            static_cast<void>(document->size()); // lays out the rest, and so sets the scroll bar's range
            m_text->setTextCursor(QTextCursor(block));
            m_text->verticalScrollBar()->setValue(qRound(document->documentLayout()->blockBoundingRect(block).top()));
            break;
        }
    }
}

} // namespace ecgait
