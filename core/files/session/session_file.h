#pragma once

#include "core/files/session/database.h"
#include "core/files/session/recording_claim.h"
#include "core/signal/recording.h"

namespace ecgait {

/// The format of `.ecgait` files, which docs/dev/session-format.md describes.
constexpr int sessionFormat = 3;
constexpr std::string_view sessionFormatName = "ecgait";

[[nodiscard]] bool looksLikeSession(std::string_view start);
/// From the file's first 100 bytes, so that a newer file is never touched. Throws `Error` unless we can read it.
void checkSessionFormat(std::string_view start);

/// Such as "ecg".
[[nodiscard]] std::string_view nameInSession(Stream stream);

struct SessionGap {
    Stream stream;
    TimeSpan span;
    Place place = Place::Chest;
    std::uint8_t site = 0;
};

/// What is added to a session as time passes.
struct SessionUpdate {
    std::vector<SampleBlock> blocks;
    std::vector<SessionGap> gaps;
    std::vector<TreadmillSetting> treadmill;
    std::optional<Recording> metadata; ///< everything but the signals and the treadmill; it replaces what is stored

    [[nodiscard]] bool empty() const { return blocks.empty() && gaps.empty() && treadmill.empty() && !metadata; }
};

/// What a session holds so far, in the file's own times.
struct StoredSession {
    Recording metadata; ///< everything but the signals
    Seconds end{};      ///< of the last sample
};

/// A session that is being written. Its errors name the file and the cause.
class SessionWriter {
public:
    /// Makes a new file, and never replaces one. It starts as a copy of `earlier`, if that can still be read.
    explicit SessionWriter(std::filesystem::path path, SessionWriter* earlier = nullptr);
    /// Goes on with a session that has ended, as by a crash. An older one gets today's format. It refuses a file
    /// that is damaged or still being recorded.
    [[nodiscard]] static SessionWriter reopen(std::filesystem::path path);

    [[nodiscard]] StoredSession stored();
    /// On the disk when it returns. If it throws, the next write takes back whatever was stored of it.
    void write(const SessionUpdate& update);
    [[nodiscard]] const std::filesystem::path& path() const { return m_path; }
    [[nodiscard]] bool isCopy() const { return m_isCopy; }

private:
    SessionWriter() = default;
    void connect();
    void takeBackFailedWrite();

    std::filesystem::path m_path;
    std::optional<RecordingClaim> m_claim; // before the database: closing any handle of a file ends SQLite's locks
    std::optional<Database> m_database;
    bool m_isCopy = false;
    std::vector<double> m_lastSureRows; // of the growing tables, until a write has succeeded
};

/// Saving now would undo what another program has saved.
class ChangedMeanwhile : public Error {
public:
    ChangedMeanwhile()
        : Error("its trials or corrections were changed elsewhere meanwhile; open the recording again") {}
};

/// Replaces the subject, the trials, the markers and the annotations' text of a finished session with those of
/// `metadata`, whose times count from the first sample. The samples stay as they are. Throws `ChangedMeanwhile` unless
/// the stored text is `knownText`.
void correctSession(const std::filesystem::path& path, Recording metadata, const std::string& knownText = {});

} // namespace ecgait
