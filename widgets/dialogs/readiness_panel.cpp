#include "widgets/dialogs/readiness_panel.h"

#include "widgets/controls/labels.h"
#include "widgets/controls/theme.h"

#include <QGridLayout>

#include <array>

namespace ecgait {

ReadinessPanel::ReadinessPanel()
    : QGroupBox(tr("Check (you can start whatever it says)")), m_lines(new QGridLayout(this)) {
    m_lines->setVerticalSpacing(2);
    m_lines->setColumnStretch(1, 1);
    std::vector<ReadinessFinding> blanks = checkReadiness({{}, {}, {}});
    for (ReadinessFinding& finding : blanks) {
        finding = {finding.subject, ReadinessFinding::Verdict::Unknown, "checking"};
    }
    setFindings(blanks);
}

void ReadinessPanel::setFindings(const std::vector<ReadinessFinding>& findings) {
    // In the order of the verdicts.
    constexpr std::array marks{std::pair("✓ ", Ink::Reference), std::pair("… ", Ink::Muted),
                               std::pair("⚠ ", Ink::Warning)};
    for (int row = 0; const ReadinessFinding& finding : findings) {
        if (m_lines->itemAtPosition(row, 0) == nullptr) {
            QLabel* text = plainLabel({}, toQt(finding.subject));
            text->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
            m_lines->addWidget(plainLabel(toQt(finding.subject)), row, 0);
            m_lines->addWidget(text, row, 1);
        }
        auto* text = qobject_cast<QLabel*>(m_lines->itemAtPosition(row++, 1)->widget());
        const auto& [mark, ink] = marks.at(static_cast<std::size_t>(finding.verdict));
        setInk(*text, ink);
        text->setText(mark + toSentence(finding.text));
    }
}

} // namespace ecgait
