#pragma once

#include "core/counting/settings.h"
#include "core/files/read_options.h"
#include "widgets/dialogs/session_dialog.h"

#include <QSettings>

namespace ecgait {

enum class Appearance : std::uint8_t { System, Light, Dark };

/// What the window remembers, in an INI file. Keys that it does not know are left as they are.
class Preferences {
public:
    /// Without a path, the user's own file.
    explicit Preferences(const QString& path = {});

    /// Falls back on the published values where the stored ones make no sense, and says so in `problems`.
    [[nodiscard]] AnalysisSettings analysis(QStringList& problems) const;
    void setAnalysis(const AnalysisSettings& settings);

    [[nodiscard]] Appearance appearance() const;
    void setAppearance(Appearance appearance);

    [[nodiscard]] QByteArray geometry() const;
    void setGeometry(const QByteArray& geometry);
    /// Whether a part of the window is shown, or its sizes.
    [[nodiscard]] QVariant layout(const QString& part) const { return m_file.value("parts/" + part); }
    void setLayout(const QString& part, const QVariant& value) { store("parts/" + part, value); }

    [[nodiscard]] SessionChoices session() const;
    void setSession(const SessionChoices& choices);

    /// Without the notes, which belong to one session.
    [[nodiscard]] Subject lastSubject() const;
    void setLastSubject(const Subject& subject);

    /// The file of a session that has neither been stopped nor come to its end.
    [[nodiscard]] QString unfinishedSession() const { return m_file.value("session/unfinished").toString(); }
    void setUnfinishedSession(const QString& path) { store("session/unfinished", path); }

    /// What the user last chose for files with these columns.
    [[nodiscard]] std::optional<ReadOptions> readOptions(const QString& layout) const;
    void setReadOptions(const QString& layout, const ReadOptions& options);

    /// The latest first.
    [[nodiscard]] QStringList recentFiles() const;
    void addRecentFile(const QString& path);

    /// The file of the chosen model; empty for the shipped one.
    [[nodiscard]] QString activityModel() const;
    void setActivityModel(const QString& path);

    /// The last belt and its options.
    [[nodiscard]] QVariantMap belt() const;
    void setBelt(const QVariantMap& belt);

private:
    void store(const QString& key, const QVariant& value);

    QSettings m_file;
};

} // namespace ecgait
