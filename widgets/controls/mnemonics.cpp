#include "widgets/controls/mnemonics.h"

#include <QLabel>
#include <QMenu>
#include <QMenuBar>
#include <QTabBar>
#include <QToolButton>

#include <functional>

namespace ecgait {
namespace {

struct Caption {
    QString text;
    std::function<void(const QString&)> set;
};

/// The first letters of words are best. A letter that is taken twice still works, as Qt then goes to each in turn.
qsizetype bestPlaceIn(const QString& text, const QList<QKeySequence>& taken) {
    qsizetype best = -1;
    int bestRank = 0;
    for (qsizetype i = 0; i < text.size(); ++i) {
        if (text[i].unicode() < 128 && text[i].isLetterOrNumber()) {
            const bool isFree = !taken.contains(QKeySequence::mnemonic('&' + text.mid(i, 1)));
            const int rank = 1 + (isFree ? 2 : 0) + (i == 0 || text[i - 1].isSpace() ? 1 : 0);
            best = rank > bestRank ? i : best;
            bestRank = std::max(rank, bestRank);
        }
    }
    return best;
}

void assignLetters(const std::vector<Caption>& captions) {
    QList<QKeySequence> taken;
    for (const Caption& caption : captions) {
        taken << QKeySequence::mnemonic(caption.text);
    }
    for (const Caption& caption : captions) {
        if (const qsizetype place = bestPlaceIn(caption.text, taken);
            place >= 0 && QKeySequence::mnemonic(caption.text).isEmpty()) {
            const QString marked = QString(caption.text).insert(place, '&');
            taken << QKeySequence::mnemonic(marked);
            caption.set(marked);
        }
    }
}

template <typename Holder> Caption captionOf(Holder* holder) {
    return {holder->text(), [holder](const QString& text) { holder->setText(text); }};
}

void assignInMenu(QMenu& menu) {
    std::vector<Caption> captions;
    for (QAction* action : menu.actions()) {
        captions.push_back(captionOf(action));
        if (action->menu() != nullptr) {
            assignInMenu(*action->menu());
        }
    }
    assignLetters(captions);
}

} // namespace

void assignMnemonics(QWidget& window) {
    std::vector<Caption> captions;
    for (QWidget* widget : window.findChildren<QWidget*>()) {
        auto* label = qobject_cast<QLabel*>(widget);
        auto* button = qobject_cast<QAbstractButton*>(widget);
        const auto* tool = qobject_cast<QToolButton*>(widget);
        if (widget->window() != window.window()) {
            continue;
        }
        if (label != nullptr && label->buddy() != nullptr) {
            captions.push_back(captionOf(label));
        } else if (button != nullptr && (tool == nullptr || tool->defaultAction() == nullptr)) {
            captions.push_back(captionOf(button)); // a command's button has its menu entry
        } else if (auto* tabs = qobject_cast<QTabBar*>(widget)) {
            for (int tab = 0; tab < tabs->count(); ++tab) {
                captions.push_back(
                    {tabs->tabText(tab), [tabs, tab](const QString& text) { tabs->setTabText(tab, text); }});
            }
        } else if (const auto* bar = qobject_cast<QMenuBar*>(widget)) {
            for (QAction* menu : bar->actions()) {
                captions.push_back(captionOf(menu));
                assignInMenu(*menu->menu());
            }
        }
    }
    assignLetters(captions);
}

} // namespace ecgait
