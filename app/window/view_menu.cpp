#include "app/window/view_menu.h"

#include "app/window/preferences.h"
#include "core/sources/belts/device_kinds.h"
#include "widgets/controls/control_style.h"
#include "widgets/controls/icons.h"
#include "widgets/controls/labels.h"
#include "widgets/controls/theme.h"
#include "widgets/views/dashboard.h"

#include <QActionGroup>
#include <QApplication>
#include <QMenu>
#include <QToolBar>

namespace ecgait {
namespace {

QAction* addChoice(QMenu& menu, QActionGroup& group, const QString& text, bool chosen) {
    QAction* action = group.addAction(menu.addAction(text));
    action->setObjectName(QString(text).remove('&'));
    action->setCheckable(true);
    action->setChecked(chosen);
    return action;
}

void addViews(QMenu& menu, QToolBar& toolBar, Dashboard& dashboard) {
    auto* group = new QActionGroup(&menu);
    int index = 0;
    for (const QString& name : dashboard.viewNames()) {
        QAction* action = addChoice(menu, *group, name, index == 0);
        action->setShortcut(QKeySequence(index < 9 ? QString("Ctrl+%1").arg(index + 1) : "Ctrl+Shift+" + name.left(1)));
        QObject::connect(action, &QAction::triggered, &dashboard, [&dashboard, index] { dashboard.showView(index); });
        action->setToolTip(QString("%1 (%2)").arg(name, action->shortcut().toString(QKeySequence::NativeText)));
        action->setIcon(iconOf(name));
        action->setIconVisibleInMenu(false);
        toolBar.addAction(action);
        toolBar.widgetForAction(action)->setMinimumWidth(toolBar.fontMetrics().horizontalAdvance("Agreement") + 12);
        ++index;
    }
    QObject::connect(&dashboard, &Dashboard::viewOffered, group, [group](int view, bool isOffered) {
        QAction* action = group->actions().at(view);
        if (!isOffered && action->isChecked()) {
            group->actions().front()->trigger();
        }
        action->setVisible(isOffered);
    });
}

/// Earlier and Later always move the moment that is looked at, so that the keys can take the spectra through a history.
void addNavigation(QMenu& menu, Dashboard& dashboard) {
    constexpr double zoomStep = 1.5;
    constexpr double panStep = 0.25;
    const auto add = [&](const QString& text, const QList<QKeySequence>& keys, auto act) {
        menu.addAction(text, &dashboard, [&dashboard, act] { act(dashboard.shownTimeView()); })->setShortcuts(keys);
    };
    TimeView& time = dashboard.timeView();
    add(QMenu::tr("Zoom &in"), {QKeySequence::ZoomIn, Qt::Key_Plus}, [](TimeView& view) { view.zoom(1.0 / zoomStep); });
    add(QMenu::tr("Zoom &out"), {QKeySequence::ZoomOut, Qt::Key_Minus}, [](TimeView& view) { view.zoom(zoomStep); });
    add(QMenu::tr("&Usual zoom"), {Qt::CTRL | Qt::Key_0}, [](TimeView& view) { view.resetZoom(); });
    add(QMenu::tr("&Whole length"), {Qt::Key_Home}, [](TimeView& view) { view.showAll(); });
    add(QMenu::tr("&Earlier"), {Qt::Key_Left}, [&time](const TimeView&) { time.pan(-panStep); });
    add(QMenu::tr("&Later"), {Qt::Key_Right}, [&time](const TimeView&) { time.pan(panStep); });
    menu.addSeparator();
    add(QMenu::tr("&Select what is in view"), {QKeySequence::SelectAll},
        [](TimeView& view) { view.select(view.span()); });
    add(QMenu::tr("Select &nothing"), {Qt::Key_Escape}, [](TimeView& view) { view.select(std::nullopt); });
}

/// Ticked by itself where the belt is known; most files do not name theirs.
void addBeltLines(QMenu& menu, Dashboard& dashboard) {
    for (const DeviceKind& kind : beltKinds()) {
        if (kind.ownLines.empty()) {
            continue;
        }
        QAction* action = menu.addAction(QMenu::tr("&Mark the %1's own lines in the spectra").arg(toQt(kind.label)));
        action->setObjectName(toQt(kind.key + " lines"));
        action->setCheckable(true);
        QObject::connect(action, &QAction::triggered, &dashboard,
                         [&dashboard, key = kind.key](bool isOn) { dashboard.markLinesOf(isOn ? key : ""); });
        QObject::connect(&dashboard, &Dashboard::markedBeltChanged, action,
                         [action, key = kind.key](const std::string& marked) { action->setChecked(marked == key); });
    }
}

void apply(Appearance appearance) {
    static const bool systemIsDark = isDark(QApplication::palette());
    useTheme(appearance == Appearance::System ? systemIsDark : appearance == Appearance::Dark);
}

void addAppearances(QMenu& menu, Preferences& preferences) {
    auto* group = new QActionGroup(&menu);
    for (const auto& [text, each] :
         {std::pair(QMenu::tr("As the &system"), Appearance::System), std::pair(QMenu::tr("&Light"), Appearance::Light),
          std::pair(QMenu::tr("&Dark"), Appearance::Dark)}) {
        QObject::connect(addChoice(menu, *group, text, each == preferences.appearance()), &QAction::triggered, &menu,
                         [&preferences, appearance = each] {
                             preferences.setAppearance(appearance);
                             apply(appearance);
                         });
    }
    apply(preferences.appearance());
}

} // namespace

QList<QAction*> fillViewMenu(QMenu& menu, QToolBar& toolBar, Dashboard& dashboard, Preferences& preferences) {
    const qsizetype first = menu.actions().size();
    addViews(menu, toolBar, dashboard);
    menu.addSeparator();
    addNavigation(menu, dashboard);
    menu.addSeparator();
    addBeltLines(menu, dashboard);
    QAction* clock = menu.addAction(QMenu::tr("Time of &day"), &dashboard.timeView(), &TimeView::setClockWanted);
    clock->setObjectName("timeOfDay");
    clock->setCheckable(true);
    clock->setChecked(preferences.layout("time_of_day").toBool());
    dashboard.timeView().setClockWanted(clock->isChecked());
    QObject::connect(clock, &QAction::toggled, &menu,
                     [&preferences](bool isOn) { preferences.setLayout("time_of_day", isOn); });
    QList<QAction*> plotCommands = menu.actions().mid(first);
    plotCommands.removeIf([](const QAction* action) { return action->isSeparator(); });
    menu.addActions(dashboard.pinCommands());
    menu.addSeparator();
    addAppearances(*menu.addMenu(QMenu::tr("&Appearance")), preferences);
    return plotCommands;
}

} // namespace ecgait
