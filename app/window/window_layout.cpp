#include "app/window/window_layout.h"

#include "widgets/controls/tile.h"
#include "widgets/views/dashboard.h"
#include "widgets/views/session_band.h"
#include "widgets/views/signals_view.h"

#include <QMainWindow>
#include <QMenu>

namespace ecgait {
namespace {

void rememberSizes(QMainWindow& window, QAction& reset, Preferences& preferences) {
    for (int number = 0; QSplitter * splitter : window.findChildren<QSplitter*>()) {
        const QString name = splitter->objectName();
        const QString key = (name.isEmpty() ? QString("panels_%1").arg(++number) : name) + "_sizes";
        QObject::connect(&reset, &QAction::triggered, splitter,
                         [splitter, key, &preferences, usual = splitter->saveState()] {
                             splitter->restoreState(usual);
                             preferences.setLayout(key, QByteArray());
                         });
        splitter->restoreState(preferences.layout(key).toByteArray());
        QObject::connect(splitter, &QSplitter::splitterMoved, splitter,
                         [splitter, key, &preferences] { preferences.setLayout(key, splitter->saveState()); });
    }
    for (int number = 0; PlotStack * stack : window.findChildren<PlotStack*>()) {
        const QString key = QString("plots_%1_heights").arg(++number);
        QObject::connect(&reset, &QAction::triggered, stack, [stack, key, &preferences, usual = stack->weights()] {
            stack->setWeights(usual);
            preferences.setLayout(key, QStringList());
        });
        stack->setWeights(preferences.layout(key).toStringList());
        QObject::connect(stack, &PlotStack::weightsDragged, stack,
                         [stack, key, &preferences] { preferences.setLayout(key, stack->weights()); });
    }
}

} // namespace

void rememberLayout(QMainWindow& window, QMenu& menu, Preferences& preferences) {
    auto* reset = new QAction(QMenu::tr("&Usual layout"), &menu);
    reset->setObjectName("usualLayout");
    const auto add = [&](const QString& name, const QString& title, const std::function<void(bool)>& show) {
        QAction* action = menu.addAction(title);
        action->setObjectName("show " + name);
        action->setCheckable(true);
        action->setChecked(true);
        QObject::connect(action, &QAction::toggled, &window, show);
        action->setChecked(preferences.layout(name) != QVariant("hidden"));
        QObject::connect(action, &QAction::toggled, &window, [name, &preferences](bool isShown) {
            preferences.setLayout(name, isShown ? "shown" : "hidden");
        });
        QObject::connect(reset, &QAction::triggered, action, [action] { action->setChecked(true); });
    };
    add("trials", QMenu::tr("Table of trials"),
        std::bind_front(&SessionBand::setTableWanted, window.findChild<SessionBand*>()));
    add("spectra", QMenu::tr("Spectra"), std::bind_front(&Dashboard::setSpectraWanted, window.findChild<Dashboard*>()));
    menu.addSeparator();
    for (const auto& [name, title] :
         {std::pair("heart", QMenu::tr("Heart rate")), std::pair("cadence", QMenu::tr("Cadence")),
          std::pair("tracker", QMenu::tr("Tracker's count")), std::pair("reference", QMenu::tr("Reference's count")),
          std::pair("imfs", QMenu::tr("Published method's count"))}) {
        add(name, title, std::bind_front(&QWidget::setVisible, window.findChild<Tile*>(name)));
    }
    menu.addSeparator();
    auto* stack = window.findChild<SignalsView*>();
    for (const auto& [name, title] :
         {std::pair("ecg", QMenu::tr("Raw ECG")), std::pair("acceleration", QMenu::tr("Accelerometer")),
          std::pair("imf6", QMenu::tr("IMF 6")), std::pair("imf7", QMenu::tr("IMF 7"))}) {
        add(name, title, std::bind_front(&PlotStack::setWanted, stack, stack->findChild<TimePlot*>(name)));
    }
    menu.addSeparator();
    menu.addAction(reset);
    rememberSizes(window, *reset, preferences);
}

} // namespace ecgait
