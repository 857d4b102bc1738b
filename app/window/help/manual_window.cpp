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
#include <QShortcut>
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
    QStringList names{"first-session.md", "recipes.md", "glossary.md", "window.md", keysPage};
    names << QDir(manualFolder).entryList({"*.md"});
    for (const QString& name : QDir(QString(manualFolder) + "dev").entryList({"*.md"})) {
        names << "dev/" + name;
    }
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
    described(m_search, "search", tr("Find words in all pages; Enter goes to the next place (Ctrl+F)"), tr("Search"));
    m_search->setPlaceholderText(tr("Search"));
    m_search->setFixedWidth(m_pages->width());
    horizontalBox({verticalBox({m_search, {m_pages, 1}}), {m_text, 1}}, this);
    connect(m_search, &QLineEdit::textChanged, this, &ManualWindow::listMatchingPages);
    connect(m_search, &QLineEdit::returnPressed, this, &ManualWindow::findNext);
    connect(new QShortcut(QKeySequence::Find, this), &QShortcut::activated, m_search, qOverload<>(&QWidget::setFocus));
    resize(1000, 700);
    connect(m_pages, &QListWidget::currentItemChanged, this,
            [this](const QListWidgetItem* item) { showPage(item->data(Qt::UserRole).toString()); });
    connect(m_text, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
        if (link.isRelative()) {
            showPage(QUrl('/' + m_page).resolved(link).path().mid(1) + '#' + link.fragment());
        } else {
            QDesktopServices::openUrl(link);
        }
    });
}

void ManualWindow::listMatchingPages() {
    QString best;
    qsizetype most = 0;
    const QString words = m_search->text().simplified();
    for (int row = 0; row < m_pages->count(); ++row) {
        const QString name = m_pages->item(row)->data(Qt::UserRole).toString();
        const qsizetype count =
            words.isEmpty()
                ? 0
                : (name == keysPage ? m_keys : manualText(name)).simplified().count(words, Qt::CaseInsensitive);
        m_pages->item(row)->setHidden(!words.isEmpty() && count == 0);
        best = count > most ? name : best;
        most = std::max(most, count);
    }
    showPage(best);
}

/// After a page's last place comes the next page that has one.
void ManualWindow::findNext() {
    if (m_text->find(m_search->text().simplified())) {
        return;
    }
    for (int step = 1; step <= m_pages->count(); ++step) {
        if (const QListWidgetItem* item = m_pages->item((m_pages->currentRow() + step) % m_pages->count());
            !item->isHidden()) {
            showPage(item->data(Qt::UserRole).toString());
            return;
        }
    }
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
    if (heading.isEmpty()) {
        m_text->find(m_search->text().simplified());
    }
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
