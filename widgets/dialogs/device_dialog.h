#pragma once

#include "core/sources/belts/found_device.h"

#include <QDialog>

class QComboBox;
class QLabel;
class QLineEdit;
class QTreeWidget;

namespace ecgait {

class BoardForm;

struct BeltChoice {
    SourceAddress address;
    std::string name;
    BeltOptions options;
};

/// Lets the user pick a belt, and a treadmill beside it, from what a scan finds.
class DeviceDialog : public QDialog {
    Q_OBJECT

public:
    /// `last` is chosen at first, unless its address is no belt's.
    explicit DeviceDialog(BeltChoice last, QWidget* parent = nullptr);

    void showScan(const ScanResult& result);
    /// Throws `Error` if what is filled in makes no sense; the dialog cannot be accepted then.
    [[nodiscard]] BeltChoice choice() const;

private:
    void setUpList();
    void layOut();
    void showBelts();
    void offerTreadmill(const std::string& address, const std::string& name);
    [[nodiscard]] const FoundDevice* chosenDevice() const;
    void check();

    BeltChoice m_last;
    std::vector<FoundDevice> m_belts; // as listed
    QLabel* m_state;
    QTreeWidget* m_list;
    QLineEdit* m_source;
    QComboBox* m_streams;
    QComboBox* m_treadmill;
    BoardForm* m_board;
    QLabel* m_isolation;
    QLabel* m_problem;
    QPushButton* m_connect = nullptr;
};

} // namespace ecgait
