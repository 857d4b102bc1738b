#include "app/window/help/manual_window.h"
#include "tests/app/window/driver.h"
#include "widgets/views/dashboard.h"

#include <QAbstractSpinBox>
#include <QAccessible>
#include <QComboBox>
#include <QGuiApplication>
#include <QHeaderView>
#include <QLineEdit>
#include <QListWidget>
#include <QMenuBar>
#include <QPlainTextEdit>
#include <QPointer>
#include <QScreen>
#include <QTabBar>
#include <QTest>
#include <QTextBlock>
#include <QTextBrowser>
#include <QToolButton>

namespace ecgait::test {
namespace {

template <typename... Kinds> bool isOneOf(const QObject* object) { return (qobject_cast<const Kinds*>(object) || ...); }

/// Not the parts that Qt makes for its own widgets.
bool isControl(const QWidget* widget) {
    for (const QObject* owner = widget->parent(); owner != nullptr; owner = owner->parent()) {
        if (isOneOf<QComboBox, QAbstractSpinBox, QAbstractItemView, QLineEdit, QTabBar>(owner)) {
            return false;
        }
    }
    return !widget->objectName().startsWith("qt_") &&
           isOneOf<QAbstractButton, QComboBox, QAbstractSpinBox, QAbstractItemView, QLineEdit, QPlainTextEdit>(widget);
}

std::string lacksOf(const QWidget& window) {
    QStringList lacks;
    const auto note = [&](bool isThere, const char* what, const QString& where) {
        if (!isThere) {
            lacks << QString("%1 lacks %2").arg(where, what);
        }
    };
    const auto hasMnemonic = [](const QString& text) { return !QKeySequence::mnemonic(text).isEmpty(); };
    for (QWidget* widget : window.findChildren<QWidget*>()) {
        const auto* tool = qobject_cast<QToolButton*>(widget);
        const auto* button = qobject_cast<QAbstractButton*>(widget);
        const auto* label = qobject_cast<QLabel*>(widget);
        if (isControl(widget)) {
            const QString name = QAccessible::queryAccessibleInterface(widget)->text(QAccessible::Name);
            const QString where =
                QStringList{window.windowTitle(), widget->metaObject()->className(), widget->objectName(), name}.join(
                    '/');
            note(!name.isEmpty(), "a name", where);
            note(!widget->toolTip().isEmpty(), "a tip", where);
            if (button != nullptr && !button->text().isEmpty()) {
                note(hasMnemonic(tool != nullptr && tool->defaultAction() != nullptr ? tool->defaultAction()->text()
                                                                                     : button->text()),
                     "a mnemonic", where);
            }
        } else if (label != nullptr && label->buddy() != nullptr) {
            note(hasMnemonic(label->text()), "a mnemonic", label->text());
        } else if (const auto* menu = qobject_cast<QMenu*>(widget)) {
            for (const QAction* action : menu->actions()) {
                note(action->isSeparator() || hasMnemonic(action->text()), "a mnemonic", action->text());
            }
        }
    }
    return lacks.join('\n').toStdString();
}

} // namespace

TEST_CASE("every control has a tip, a mnemonic and an accessible name") {
    const Driver driver;
    const auto checkDialogOf = [&](const QString& command) {
        driver.trigger(command);
        auto& dialog = driver.find<QDialog>();
        CHECK_THAT(lacksOf(dialog), !Contains("lacks"));
        dialog.reject();
        waitUntil([&] { return driver.window().findChild<QDialog*>() == nullptr; });
    };
    driver.window().openSource({});
    CHECK_THAT(lacksOf(driver.window()), !Contains("lacks"));
    for (const char* command : {"record", "settings", "study", "belt"}) {
        checkDialogOf(command);
    }
    driver.window().openFile(
        QString::fromStdString(driver.scratch().write("s.ecgait", contentsOf(ECGAIT_FIXTURES "/session-1.ecgait"))));
    waitUntil([&] { return driver.find<QAction>("details").isEnabled(); });
    for (const char* command : {"details", "export"}) {
        checkDialogOf(command);
    }
    driver.window().openFile(QString::fromStdString(driver.scratch().write("one.txt", "left;right\n1;2\n3;4\n")));
    CHECK_THAT(lacksOf(driver.find<QDialog>()), !Contains("lacks"));
}

TEST_CASE("help opens the manual at each view's own heading, and lists the keys") {
    const Driver driver;
    driver.trigger("manual");
    const auto& manual = driver.find<ManualWindow>();
    const auto& text = driver.find<QTextBrowser>();
    waitUntil([&] { return manual.page() == "first-session.md"; });
    driver.window().openSource({SourceAddress::Kind::Demo, "legs"});
    waitUntil([&] { return driver.find<QAction>("Legs").isVisible(); });
    const auto& dashboard = driver.find<Dashboard>();
    for (const QString& view : dashboard.viewNames()) {
        CAPTURE(view.toStdString());
        const QPointer before = text.document();
        driver.trigger(view);
        driver.trigger("manual");
        waitUntil([&] { return before.isNull(); });
        CHECK(manual.page() == dashboard.manualPage().section('#', 0, 0));
        CHECK((!dashboard.manualPage().contains('#') || text.textCursor().block().text() == view));
    }
    driver.trigger("keys");
    waitUntil([&] { return manual.page() == ManualWindow::keysPage; });
    CHECK_THAT(text.toPlainText().toStdString(), Contains("F11\nFull screen") && Contains("Ctrl+7\nHistory"));
}

TEST_CASE("a first window leaves room for its frame on a small screen") {
    startQt();
    const Scratch folder;
    Preferences preferences(QString::fromStdString(folder / "ecgait.ini"));
    const MainWindow window(preferences);
    REQUIRE(window.screen()->availableSize().width() < 1366);
    CHECK(window.isMaximized());
    CHECK(window.height() <= window.screen()->availableSize().height() - 40);
}

TEST_CASE("the manual is searched, and shows the pages with the words") {
    const Driver driver;
    driver.trigger("manual");
    auto& manual = driver.find<ManualWindow>();
    auto& search = driver.find<QLineEdit>("search");
    QTest::keyClicks(&search, "lipponen");
    waitUntil([&] { return manual.page() == "heart.md"; });
    CHECK(manual.findChild<QTextBrowser*>()->textCursor().selectedText() == "Lipponen");
    const auto* pages = manual.findChild<QListWidget*>();
    CHECK(pages->item(0)->isHidden());
    search.clear();
    CHECK_FALSE(pages->item(0)->isHidden());
}

} // namespace ecgait::test
