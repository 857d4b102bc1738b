#include "widgets/dialogs/session_dialog.h"

#include "core/session/protocol.h"
#include "core/signal/error.h"
#include "widgets/controls/boxes.h"
#include "widgets/controls/described.h"
#include "widgets/dialogs/protocol_editor.h"

#include <QDateTime>
#include <QFileDialog>
#include <QFormLayout>
#include <QGroupBox>
#include <QPushButton>
#include <QRegularExpression>

namespace ecgait {
namespace {

void addRowWithButton(QFormLayout& form, const QString& title, QWidget* field, const QString& text, const QString& tip,
                      const std::function<void()>& act) {
    auto* button = new QPushButton(text);
    button->setToolTip(tip);
    field->setAccessibleName(QString(title).remove('&'));
    QObject::connect(button, &QPushButton::clicked, field, act);
    QLabel* label = plainLabel(title);
    label->setBuddy(field);
    form.addRow(label, horizontalBox({{field, 1}, button}));
}

} // namespace

SessionDialog::SessionDialog(const Subject& subject, const SessionChoices& choices, QWidget* parent)
    : QDialog(parent), m_subject(new SubjectForm(subject)), m_folder(new QLineEdit(choices.folder)),
      m_buttons(buttonsOf(*this, tr("&Start recording"))) {
    setWindowTitle(tr("New session"));
    described(m_protocol, "protocol", tr("The stages that the session goes through"));
    described(m_folder, "folder", tr("Where the session's file is written; the folder is made if need be"));
    described(m_name, "fileName", tr("The name of the session's file. No file is ever replaced."));
    m_protocol->addItem(tr("None: record freely"), QString());
    for (const std::string& name : builtInProtocols()) {
        m_protocol->addItem(toQt(name), toQt(name));
    }
    chooseProtocol(choices.protocol);
    m_tightness->setValue(choices.tightness);
    m_tightness->setPlaceholderText(tr("where the protocol names none"));
    m_heartLimit->setValue(choices.heartLimit);
    m_heartLimit->setPlaceholderText(tr("no warning"));

    auto* who = new QGroupBox(tr("Subject (all optional)"));
    verticalBox({m_subject}, who)->setContentsMargins(0, 0, 0, 0);
    QPushButton* another = m_buttons->addButton(tr("New s&ubject"), QDialogButtonBox::ResetRole);
    described(another, "newSubject", tr("Empty the fields, which hold the last session's subject"));
    connect(another, &QPushButton::clicked, this, [this] { m_subject->setSubject({}); });
    auto* what = new QGroupBox(tr("Session"));
    auto* form = new QFormLayout(what);
    addRowWithButton(*form, tr("&Protocol"), m_protocol, tr("&File…"), tr("Choose a protocol of your own"),
                     [this] { chooseProtocol(QFileDialog::getOpenFileName(this, tr("Choose a protocol"))); });
    QPushButton* edit =
        described(new QPushButton(tr("Edit or ma&ke…")), "editProtocol", tr("Change this protocol, or make a new one"));
    connect(edit, &QPushButton::clicked, this, &SessionDialog::editProtocol);
    form->addRow(QString(), horizontalBox({{m_outline, 1}, edit}));
    form->addRow(tr("&Tightness (%)"), m_tightness);
    form->addRow(tr("&Warn above (beats/min)"), m_heartLimit);
    addRowWithButton(*form, tr("Fol&der"), m_folder, tr("&Choose…"), tr("Choose the folder"), [this] {
        const QString folder = QFileDialog::getExistingDirectory(this, tr("Where to record"), m_folder->text());
        m_folder->setText(folder.isEmpty() ? m_folder->text() : folder);
    });
    form->addRow(tr("F&ile"), m_name);
    auto* layout = new QGridLayout(this);
    layout->addWidget(who, 1, 0, 2, 1);
    layout->addWidget(what, 1, 1);
    layout->addWidget(m_readiness, 2, 1);
    layout->addWidget(m_problem, 3, 0, 1, 2);
    layout->addWidget(m_buttons, 4, 0, 1, 2);
    layout->setColumnMinimumWidth(1, 620);

    connect(m_subject, &SubjectForm::changed, this, &SessionDialog::proposeName);
    connect(m_protocol, &QComboBox::currentIndexChanged, this, &SessionDialog::check);
    for (const QLineEdit* line : what->findChildren<QLineEdit*>()) {
        connect(line, &QLineEdit::textChanged, this, &SessionDialog::check);
    }
    proposeName();
}

void SessionDialog::offerToContinue(const QString& fileName) {
    QLabel* text = plainLabel(tr("The session %1 was broken off.").arg(fileName));
    text->setFont(scaledFont(1.0, QFont::Bold));
    auto* button = described(new QPushButton(tr("&Go on with it")), "continue",
                             tr("Record into the same file, from the stage where it stopped"));
    connect(button, &QPushButton::clicked, this, &SessionDialog::continueAsked);
    QBoxLayout* row = horizontalBox({text, button});
    row->addStretch();
    qobject_cast<QGridLayout*>(layout())->addLayout(row, 0, 0, 1, 2);
}

void SessionDialog::chooseProtocol(const QString& nameOrFile) {
    if (!nameOrFile.isEmpty()) {
        if (m_protocol->findData(nameOrFile) < 0) {
            m_protocol->addItem(fileNameText(nameOrFile), nameOrFile);
        }
        m_protocol->setCurrentIndex(m_protocol->findData(nameOrFile));
    }
}

void SessionDialog::editProtocol() {
    auto* editor = new ProtocolEditor(choices().protocol,
                                      QDir(m_folder->text()).exists() ? m_folder->text() : QDir::homePath(), this);
    editor->setAttribute(Qt::WA_DeleteOnClose);
    connect(editor, &QDialog::accepted, this, [this, editor] {
        chooseProtocol(editor->path());
        check();
    });
    editor->open();
}

void SessionDialog::proposeName() {
    static const QRegularExpression unsafe("[^\\w-]+", QRegularExpression::UseUnicodePropertiesOption);
    if (!m_name->isModified()) {
        const QString code = toQt(subject().code).replace(unsafe, "_").left(40);
        m_name->setText((code.isEmpty() ? "session" : code) +
                        QDateTime::currentDateTime().toString("-yyyy-MM-dd-hhmmss") + ".ecgait");
    }
    check();
}

void SessionDialog::check() {
    QString problem = m_subject->problem();
    m_outline->clear();
    try {
        if (const QString name = choices().protocol; !name.isEmpty()) {
            const Protocol protocol = loadProtocol(name.toStdString());
            const bool isTimed =
                std::ranges::all_of(protocol.stages, [](const Stage& each) { return each.until.text().empty(); });
            m_outline->setText(isTimed ? tr("%1 trials in %2 minutes")
                                             .arg(protocol.stages.size())
                                             .arg(std::ceil(protocol.length().count() / 60.0))
                                       : tr("Up to %1 trials, some with an open end").arg(protocol.stages.size()));
        }
    } catch (const Error& error) {
        problem = toQt(error.what());
    }
    for (const QString& own :
         {m_tightness->problem(tr("tightness"), tr("%")), m_heartLimit->problem(tr("heart rate"), tr("beats/min"))}) {
        problem = own.isEmpty() ? problem : own;
    }
    showProblem(problem);
    m_buttons->button(QDialogButtonBox::Ok)->setEnabled(problem.isEmpty() && !m_name->text().trimmed().isEmpty());
}

void SessionDialog::showProblem(const QString& cause) {
    m_problem->setText(cause);
    m_buttons->setEnabled(true);
}

void SessionDialog::accept() {
    m_buttons->setEnabled(false);
    Q_EMIT startAsked();
}

SessionChoices SessionDialog::choices() const {
    return {m_folder->text(), m_protocol->currentData().toString(), m_tightness->value(), m_heartLimit->value()};
}

QString SessionDialog::path() const {
    const QString name = m_name->text().trimmed();
    return QDir(m_folder->text()).absoluteFilePath(name.endsWith(".ecgait") ? name : name + ".ecgait");
}

} // namespace ecgait
