#pragma once
#include "core/files/annotations/annotation_text.h"
#include "core/files/read_options.h"

#include <filesystem>

namespace ecgait {

/// Follows the recording's whole name, as in "walk.edf.ecgait.json".
constexpr std::string_view annotationEnding = ".ecgait.json";

/// Finds and keeps the user's work on one recording: in a session itself, in a file beside any other recording, or in
/// the user's own folder where neither can be written. One thread at a time may use it.
class AnnotationStore {
public:
    /// It never throws: what cannot be used becomes a warning. Without `ownFolder`, there is no such refuge.
    AnnotationStore(std::shared_ptr<const Recording> recording, const std::filesystem::path& path,
                    std::filesystem::path ownFolder);

    /// What was found or saved last; at first the file's own subject, trials and markers.
    [[nodiscard]] const Annotations& annotations() const { return m_annotations; }
    [[nodiscard]] const std::vector<std::string>& warnings() const { return m_warnings; }
    /// Work under the recording's name that was done on other samples, and so is not in use.
    [[nodiscard]] const std::optional<Annotations>& ofOtherSamples() const { return m_ofOtherSamples; }
    /// Empty while it is in a session, or there is none.
    [[nodiscard]] const std::filesystem::path& file() const { return m_file; }

    /// Whole or not at all. A file that could not be used is set aside, and not replaced. Throws `Error`, also if
    /// another program has saved meanwhile.
    void save(const Annotations& annotations);

private:
    [[nodiscard]] bool isSession() const;
    [[nodiscard]] std::filesystem::path besideRecording() const;
    [[nodiscard]] std::filesystem::path inOwnFolder() const;
    [[nodiscard]] const RecordingStamp& stamp();
    [[nodiscard]] bool fits(const RecordingStamp& stored);
    void readSessions();
    void tryNamed(const std::filesystem::path& file);
    void lookForRenamed(const std::filesystem::path& folder);
    void adopt(const std::filesystem::path& file, std::string text);
    void saveInSession(const Annotations& annotations);
    void saveAs(const std::filesystem::path& file, const std::string& name, const Annotations& annotations);

    std::shared_ptr<const Recording> m_recording;
    std::filesystem::path m_path;
    std::filesystem::path m_ownFolder;
    std::optional<RecordingStamp> m_stamp;
    Annotations m_annotations;
    std::optional<Annotations> m_ofOtherSamples;
    std::vector<std::string> m_warnings;
    std::filesystem::path m_file;
    std::string m_text;        // of that file, as we know it
    std::string m_sessionText; // the same for a session
    std::vector<std::filesystem::path> m_unusable;
};

/// For whoever only reads: the recording with the user's subject, trials and markers, and with any warning about them.
[[nodiscard]] Recording openAnnotated(const std::filesystem::path& path, const ReadOptions& options);

} // namespace ecgait
