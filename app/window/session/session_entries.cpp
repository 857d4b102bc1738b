#include "app/window/session/session_entries.h"

#include "app/window/dialogs.h"
#include "widgets/controls/described.h"
#include "widgets/controls/forms.h"
#include "widgets/controls/labels.h"

#include <QFormLayout>
#include <QInputDialog>

namespace ecgait {

std::optional<std::size_t> trialWithValues(const SessionState& state) {
    const auto found = std::find_if(state.results.rbegin(), state.results.rend(),
                                    [](const TrialResult& each) { return !each.trial.columns.empty(); });
    return found == state.results.rend() ? std::nullopt
                                         : std::optional(static_cast<std::size_t>(state.results.rend() - found) - 1);
}

QString awaitedValues(const SessionState& state) {
    QStringList names;
    const std::optional<std::size_t> trial = trialWithValues(state);
    for (const auto& [name, value] : trial ? state.results[*trial].trial.columns : OwnColumns()) {
        names << (value.empty() ? QStringList{toQt(name)} : QStringList());
    }
    return names.join(", ").left(20).replace('&', "&&");
}

void askForValues(const std::shared_ptr<LiveSession>& session, std::optional<std::size_t> chosen, QWidget* parent) {
    const SessionState state = session->state();
    const std::size_t index =
        chosen && !state.results.at(*chosen).trial.columns.empty() ? *chosen : trialWithValues(state).value_or(0);
    const Trial& trial = state.results.at(index).trial;
    auto* dialog = described(new QDialog(parent), "values", {});
    dialog->setWindowTitle(QObject::tr("Values"));
    auto* form = new QFormLayout(dialog);
    form->addRow(plainLabel(QObject::tr("For row %1, %2").arg(index + 1).arg(toQt(trial.name))));
    std::map<std::string, QLineEdit*> fields;
    for (const auto& [name, value] : trial.columns) {
        QLineEdit* field = fields[name] = described(new QLineEdit(toQt(value)), toQt(name),
                                                    QObject::tr("It becomes a column of the trial"), toQt(name));
        form->addRow(plainLabel(toQt(name)), field);
        if (value.empty() && dialog->focusWidget() == nullptr) {
            field->setFocus();
        }
    }
    form->addRow(buttonsOf(*dialog, QObject::tr("&Keep")));
    openDialog(dialog, [session, index, fields](const QDialog&) {
        session->steer([&](ProtocolRunner& runner) {
            for (const auto& [name, field] : fields) {
                // A decimal comma would make a number text in the tables.
                const QString text = field->text().trimmed();
                runner.trials().at(index).columns[name] =
                    (numberInText(text) ? QString(text).replace(',', '.') : text).toStdString();
            }
        });
    });
}

void askForCount(const std::shared_ptr<LiveSession>& session, std::size_t trial, QWidget* parent) {
    auto* dialog = new QInputDialog(parent);
    dialog->setLabelText(QObject::tr("Steps counted by eye in row %1:").arg(trial + 1));
    dialog->setIntRange(0, 1'000'000);
    dialog->setIntValue(static_cast<int>(session->state().results.at(trial).trial.countedSteps.value_or(0.0)));
    openDialog(dialog, [session, trial](const QInputDialog& done) {
        session->steer([&](ProtocolRunner& runner) { runner.trials().at(trial).countedSteps = done.intValue(); });
    });
}

void askForMarkersName(const std::shared_ptr<LiveSession>& session, QWidget* parent) {
    const std::size_t marker = session->addMarker();
    auto* dialog = new QInputDialog(parent);
    dialog->setLabelText(QObject::tr("The marker is set. Its name:"));
    openDialog(dialog, [session, marker](const QInputDialog& done) {
        session->renameMarker(marker, done.textValue().trimmed().toStdString());
    });
}

} // namespace ecgait
