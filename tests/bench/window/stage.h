#pragma once

#include "app/window/main_window.h"
#include "core/signal/error.h"

#include <benchmark/benchmark.h>

#include <QTemporaryDir>

namespace ecgait::bench {

/// The real window, with files of its own. It notes the longest gap between two turns of the event loop.
class Stage {
public:
    using Action = std::function<void()>;
    using Condition = std::function<bool()>;

    Stage();

    /// Acts from within the event loop, which then runs until `isDone` and for `linger` after that.
    void measure(const std::string& step, const Action& act, const Condition& isDone = {},
                 Seconds linger = Seconds(0.3));
    /// The longest hold of all as counters, and that of each step as the label.
    void report(benchmark::State& state) const;

    template <typename Widget> [[nodiscard]] Widget& find(const QString& name = {}) const {
        if (auto* found = m_window.findChild<Widget*>(name)) {
            return *found;
        }
        throw Error("the window has no " + std::string(Widget::staticMetaObject.className()) + ' ' +
                    name.toStdString());
    }
    [[nodiscard]] MainWindow& window() { return m_window; }
    [[nodiscard]] QString path(const QString& name) const { return m_folder.filePath(name); }
    void trigger(const QString& action) const;
    /// Answers the file dialog that is open.
    void saveAs(const QString& name) const;

private:
    struct Hold {
        std::string step;
        double wallMs = 0.0;
        double unqueuedMs = 0.0; ///< less the time in which the thread was ready but had no core
        double cpuMs = 0.0;      ///< of the GUI thread alone, which other programs cannot stretch
    };

    QTemporaryDir m_folder;
    Preferences m_preferences;
    MainWindow m_window;
    std::vector<Hold> m_holds;
};

} // namespace ecgait::bench
