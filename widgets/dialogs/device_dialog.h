#pragma once

#include "core/sources/belts/found_device.h"
#include "widgets/controls/forms.h"
#include "widgets/controls/labels.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QLineEdit>
#include <QToolButton>
#include <QTreeWidget>

namespace ecgait {

class BeltExtrasForm;
class BoardForm;

struct BeltChoice {
    SourceAddress address;
    std::string name;
    BeltOptions options;
};

/// Lets the user pick a belt, and a treadmill and leg sensors beside it, from what a scan finds.
class DeviceDialog : public QDialog {
    Q_OBJECT

public:
    /// `last` is chosen at first, unless its address is no belt's.
    explicit DeviceDialog(BeltChoice last, QWidget* parent = nullptr);

    void showScan(const ScanResult& result);
    /// The answer to `checkAsked`.
    void showFindings(const std::vector<Finding>& findings);
    /// Throws `Error` if what is filled in makes no sense; the dialog cannot be accepted then.
    [[nodiscard]] BeltChoice choice() const;

Q_SIGNALS:
    /// The address is no belt's unless one is chosen.
    void checkAsked(const ecgait::SourceAddress& belt);
    void streamsAsked(bool areWanted);

private:
    void setUpFields();
    void setUpList();
    void askForCheck();
    void layOut();
    void showBelts();
    void offerTreadmill(const std::string& address, const std::string& name);
    [[nodiscard]] const FoundDevice* chosenDevice() const;
    void check();

    BeltChoice m_last;
    std::vector<FoundDevice> m_belts; // as listed
    QLabel* m_state = paragraph({}, "scanState");
    QTreeWidget* m_list = new QTreeWidget;
    QCheckBox* m_network = new QCheckBox(tr("Also list streams of &Lab Streaming Layer"));
    QLineEdit* m_source = new QLineEdit;
    QComboBox* m_streams = new QComboBox;
    QComboBox* m_treadmill = new QComboBox;
    QComboBox* m_treadmillUnits = new QComboBox;
    BoardForm* m_board;
    QToolButton* m_more = new QToolButton;
    BeltExtrasForm* m_extras;
    QLabel* m_isolation = paragraph({}, "isolation");
    QLabel* m_problem = problemLabel();
    QPushButton* m_connect = nullptr;
    QPushButton* m_check = nullptr;
};

} // namespace ecgait
