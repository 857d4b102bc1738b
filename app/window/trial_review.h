#pragma once

#include "app/window/file_document.h"

namespace ecgait {

class SessionBand;
class TimeView;

/// Shows the trials and markers of a file, selects the trial that is clicked, and stores corrections.
class TrialReview : public QObject {
    Q_OBJECT

public:
    /// It goes with the document.
    TrialReview(FileDocument& document, SessionBand& band, TimeView& time);

Q_SIGNALS:
    /// The file has changed.
    void corrected(const QString& path);

private:
    void editDetails();

    Document::Contents m_file;
    SessionBand* m_band;
    bool m_isSelectingTrial = false;
    LatestJob m_saving;
};

} // namespace ecgait
