#include "tests/app/window/driver.h"
#include "widgets/controls/text_table.h"
#include "widgets/dialogs/import_dialog.h"
#include "widgets/dialogs/session_dialog.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/welcome_page.h"

#include <QApplication>
#include <QCheckBox>
#include <QPushButton>
#include <QScrollBar>
#include <QTabBar>
#include <QTabWidget>
#include <QTest>

namespace ecgait::test {
namespace {

void pressOn(QWidget& control, Qt::Key key) {
    control.setFocus(Qt::TabFocusReason);
    waitUntil([&] { return control.hasFocus(); });
    QTest::keyClick(&control, key);
}

} // namespace

TEST_CASE("Enter presses a button of the welcome page, where the views are off") {
    const Driver driver;
    CHECK_FALSE(driver.find<QAction>("Gait").isEnabled());
    pressOn(*driver.find<WelcomePage>().findChild<QPushButton*>(), Qt::Key_Return);
    CHECK(driver.find<Dashboard>().isVisible());
    CHECK(driver.find<QAction>("Gait").isEnabled());
}

TEST_CASE("Enter in a new session presses the focused button, and from a field starts the recording") {
    startQt();
    SessionDialog dialog({}, {});
    int starts = 0;
    QObject::connect(&dialog, &SessionDialog::startAsked, [&starts] { ++starts; });
    dialog.show();
    REQUIRE(QTest::qWaitForWindowActive(&dialog));
    const auto buttons = dialog.findChildren<QPushButton*>();
    QPushButton* file = *std::ranges::find(buttons, "&File…", &QPushButton::text);
    QObject::disconnect(file, &QPushButton::clicked, nullptr, nullptr); // or it would wait for a file
    int presses = 0;
    QObject::connect(file, &QPushButton::pressed, [&presses] { ++presses; });
    pressOn(*file, Qt::Key_Return);
    CHECK(presses == 1);
    CHECK(starts == 0);
    pressOn(*dialog.findChild<QLineEdit*>("code"), Qt::Key_Return);
    CHECK(starts == 1);

    const auto labels = dialog.findChildren<QLabel*>();
    for (const char* field : {"protocol", "folder"}) {
        CHECK(std::ranges::count(labels, dialog.findChild<QWidget*>(field), &QLabel::buddy) == 1);
    }
}

TEST_CASE("Space belongs to a focused check box, and to the plots again in another view") {
    const Driver driver;
    driver.window().openSource({}, 10.0);
    const auto& freeze = driver.find<QAction>("freeze");
    waitUntil([&] { return freeze.isEnabled(); });
    driver.trigger("Clean");
    auto& box = driver.find<QCheckBox>("denoise");
    const bool before = box.isChecked();
    pressOn(box, Qt::Key_Space);
    CHECK(box.isChecked() != before);
    CHECK_FALSE(freeze.isChecked());
    driver.trigger("Gait");
    QTest::keyClick(QApplication::focusWidget(), Qt::Key_Space);
    CHECK(freeze.isChecked());
}

TEST_CASE("the arrows work focused tabs and tables, and otherwise pan") {
    const Driver driver;
    driver.window().openFile(driver.writeEdf("walk.edf", simulate(4.5, 120s).recording));
    waitUntil([&] { return driver.find<Dashboard>().isVisible(); });
    const TimeView& view = driver.find<Dashboard>().timeView();
    driver.trigger("Activity");
    const TimeSpan before = view.span();
    const auto& tabs = driver.find<QTabWidget>("activityTabs");
    pressOn(*tabs.tabBar(), Qt::Key_Right);
    CHECK(tabs.currentIndex() == 1);
    CHECK(view.span() == before);
    pressOn(driver.find<Dashboard>(), Qt::Key_Right);
    CHECK(view.span().start > before.start);

    driver.trigger("Gait");
    waitUntil([&] { return !driver.text("energyNote").empty(); });
    CHECK_THAT(driver.text("energyNote"), Contains("mass"));
    auto& figures = driver.find<TextTable>("gaitTable");
    auto& steps = driver.find<TextTable>("impactTable");
    CHECK((steps.focusPolicy() & Qt::TabFocus) != 0);
    figures.setFocus();
    QTest::keyClick(&figures, Qt::Key_Tab, Qt::ControlModifier);
    REQUIRE(steps.isVisible());
    driver.find<Dashboard>().timeView().show({0s, 20s});
    waitUntil([&] { return steps.verticalScrollBar()->maximum() > 10; });
    pressOn(steps, Qt::Key_PageDown);
    pressOn(steps, Qt::Key_PageDown);
    CHECK(steps.verticalScrollBar()->value() > 0);
}

TEST_CASE("the import dialog goes to the rate when it first asks for it") {
    startQt();
    ImportDialog dialog("one.txt", {}, {});
    const QString cause = "The sampling rate is unknown";
    dialog.showProblem(cause, Remedy::GiveRate);
    CHECK(dialog.focusWidget() == dialog.findChild<QWidget*>("rate"));
    dialog.findChild<QWidget*>("ecgUnit")->setFocus();
    dialog.showProblem(cause, Remedy::GiveRate);
    CHECK(dialog.focusWidget() == dialog.findChild<QWidget*>("ecgUnit"));
}

} // namespace ecgait::test
