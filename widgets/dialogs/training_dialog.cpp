#include "widgets/dialogs/training_dialog.h"

#include "widgets/controls/described.h"
#include "widgets/controls/text_table.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QPushButton>

namespace ecgait {
namespace {

QStringList confusionHeadings() {
    QStringList headings{TrainingDialog::tr("True activity")};
    for (const Activity said : allActivities) {
        headings << TrainingDialog::tr("Taken for\n%1").arg(toQt(nameOf(said)));
    }
    return headings << TrainingDialog::tr("Recall\n%");
}

} // namespace

TrainingDialog::TrainingDialog(QWidget* parent) : QDialog(parent), m_table(new TextTable(confusionHeadings())) {
    setWindowTitle(tr("Train an activity model"));
    described(m_features, "features", tr("What is trained, and on what. A new choice trains again."),
              tr("Classifier and features"));
    m_features->addItem(tr("Random forest, ecgait's features: steps, sway, lean and slow bands"),
                        toQt(FeatureSet().name()));
    m_features->addItem(tr("Random forest, the published features: statistics of the magnitude"), "published");
    m_features->addItem(tr("Convolutional network: low-pass, cepstrum and time-frequency matrix"));
    connect(m_features, &QComboBox::currentIndexChanged, this, &TrainingDialog::featuresChanged);
    described(m_table, "confusion", tr("How many windows of each true activity were taken for which"),
              tr("Confusion matrix"));
    m_table->setFixedHeight(9 * (fontMetrics().height() + 3));
    m_message->setAlignment(Qt::AlignTop);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    m_save = buttons->addButton(tr("&Save and use…"), QDialogButtonBox::AcceptRole);
    described(m_save, "saveModel", tr("Save the model, trained on everybody, and use it from now on"));
    connect(buttons, &QDialogButtonBox::accepted, this, &TrainingDialog::saveAsked);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    auto* layout = new QVBoxLayout(this);
    layout->addWidget(m_features, 0, Qt::AlignLeft);
    layout->addWidget(m_table);
    layout->addWidget(m_message, 1);
    layout->addWidget(buttons);
    m_table->hide();
    resize(680, 340);
}

FeatureSet TrainingDialog::features() const {
    const std::string ofForest = m_features->currentData().toString().toStdString();
    return ofForest.empty() ? FeatureSet::usualFor(Classifier::Cnn) : FeatureSet::named(ofForest);
}

void TrainingDialog::showMessage(const QString& text) {
    m_table->setRows(0, {});
    m_message->setText(text);
    m_save->setEnabled(false);
}

void TrainingDialog::showTraining(const Training& training) {
    QStringList lines;
    m_table->setVisible(training.confusion.has_value());
    if (training.confusion) {
        lines << tr("Windows of 10 s. Each of the %1 people was judged by a model of the others.").arg(training.people);
        m_table->setRows(allActivities.size(), [confusion = *training.confusion](std::size_t row, std::size_t column) {
            const Activity truth = allActivities.at(row);
            if (column == 0) {
                return toQt(nameOf(truth));
            }
            return column <= allActivities.size() ? QString::number(confusion.windows[truth].values.at(column - 1))
                                                  : figureText(confusion.recallPercent(truth), 1);
        });
    }
    for (const std::string& warning : training.warnings) {
        lines << toSentence(warning);
    }
    m_message->setText(lines.join('\n'));
    m_save->setEnabled(true);
}

} // namespace ecgait
