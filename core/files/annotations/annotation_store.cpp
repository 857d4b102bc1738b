#include "core/files/annotations/annotation_store.h"

#include "core/files/input_file.h"
#include "core/files/open_recording.h"
#include "core/files/output_file.h"
#include "core/files/session/session_file.h"
#include "core/files/tracks.h"
#include "core/signal/stored/sample_reader.h"
#include "core/signal/text.h"

#include <fmt/core.h>
#include <zlib.h>

namespace ecgait {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view samplesHaveChanged = "its samples have changed";

class Checksum {
public:
    template <typename Value> Checksum& add(std::span<const Value> values) {
        m_sum =
            values.empty() ? m_sum : crc32_z(m_sum, reinterpret_cast<const Bytef*>(values.data()), values.size_bytes());
        return *this;
    }
    [[nodiscard]] std::string text() const { return fmt::format("{:08x}", m_sum); }

private:
    uLong m_sum = 0;
};

std::string checksumOfSamples(const Recording& recording) {
    Checksum sum;
    for (const Track& track : tracksOf(recording)) {
        for (const SampleBlock& segment : *track.signal) {
            forEachSlice(segment, [&sum](const SampleBlock& slice) { sum.add<float>(slice.values); });
        }
    }
    return sum.text();
}

/// With the files that belong to it, as a header says nothing of its samples.
std::string checksumOfBytes(const fs::path& path) {
    constexpr std::uint64_t atOnce = 1U << 20U;
    std::vector<fs::path> parts = companionsOf(path);
    parts.insert(parts.begin(), path);
    Checksum sum;
    for (const fs::path& part : parts) {
        if (std::error_code ignored; is_regular_file(part, ignored)) {
            InputFile file(part);
            for (std::uint64_t offset = 0; offset < file.size(); offset += atOnce) {
                sum.add<char>(file.read(offset, atOnce));
            }
        }
    }
    return sum.text();
}

bool isThere(const fs::path& file) {
    std::error_code ignored;
    return exists(file, ignored);
}

/// A name may have been given to another recording since. One that cannot be read gets the benefit of the doubt.
bool isStillOf(const fs::path& recording, const RecordingStamp& stored) {
    try {
        return isThere(recording) && (checksumOfBytes(recording) == stored.bytes ||
                                      checksumOfSamples(openInPieces(recording)) == stored.samples);
    } catch (const Error&) {
        return true;
    }
}

std::string wholeTextOf(const fs::path& path) {
    constexpr std::uint64_t largest = 1U << 27U;
    InputFile file(path);
    return file.read(0, largest);
}

} // namespace

AnnotationStore::AnnotationStore(std::shared_ptr<const Recording> recording, const fs::path& path, fs::path ownFolder)
    : m_recording(std::move(recording)), m_path(absolute(path).lexically_normal()), m_ownFolder(std::move(ownFolder)),
      m_annotations(Annotations::of(*m_recording)), m_sessionText(m_recording->annotationText) {
    readSessions();
    std::vector<fs::path> named{besideRecording(), inOwnFolder()};
    std::erase_if(named, std::not_fn(isThere));
    if (std::error_code ignored;
        named.size() == 2 && last_write_time(named[1], ignored) > last_write_time(named[0], ignored)) {
        std::swap(named[0], named[1]);
    }
    for (std::size_t i = 0; i < named.size() && m_file.empty(); ++i) {
        tryNamed(named[i]);
    }
    for (const fs::path& folder : {m_path.parent_path(), m_ownFolder}) {
        if (m_file.empty() && !folder.empty()) {
            lookForRenamed(folder);
        }
    }
    if (!m_file.empty() && !m_warnings.empty()) {
        m_warnings.push_back("those in " + printable(m_file.filename().string()) + " are used");
    }
    cutToRecording(m_annotations.trials, m_recording->duration(), m_warnings);
}

bool AnnotationStore::isSession() const { return m_recording->format == sessionFormatName; }

fs::path AnnotationStore::besideRecording() const { return m_path.string() + std::string(annotationEnding); }

fs::path AnnotationStore::inOwnFolder() const {
    const std::string name = fmt::format("{}.{}{}", m_path.filename().string().substr(0, 100),
                                         Checksum().add<char>(m_path.string()).text(), annotationEnding);
    return m_ownFolder.empty() ? fs::path() : m_ownFolder / name;
}

const RecordingStamp& AnnotationStore::stamp() {
    if (!m_stamp) {
        m_stamp = RecordingStamp{{}, m_recording->duration(), checksumOfSamples(*m_recording), checksumOfBytes(m_path)};
    }
    return *m_stamp;
}

/// The length tells the same bytes that were read at another rate.
bool AnnotationStore::fits(const RecordingStamp& stored) {
    constexpr Seconds sameLength{0.5};
    return abs(stored.duration - m_recording->duration()) < sameLength &&
           (stored.samples == stamp().samples || stored.bytes == stamp().bytes);
}

/// A session's tables hold the subject, trials and markers, and may have grown since. The text adds what they cannot
/// hold.
void AnnotationStore::readSessions() {
    try {
        Annotations stored = m_sessionText.empty() ? m_annotations : annotationsIn(m_sessionText, {});
        for (Trial& trial : m_annotations.trials) {
            const auto same = std::ranges::find_if(stored.trials, [&](const Trial& each) {
                return each.name == trial.name && abs(each.span.start - trial.span.start) < Seconds(1e-3);
            });
            if (same != stored.trials.end()) {
                std::tie(trial.discardReason, trial.reference, trial.columns) =
                    std::tie(same->discardReason, same->reference, same->columns);
                stored.trials.erase(same);
            }
        }
        m_annotations.subject.columns = stored.subject.columns;
        std::tie(stored.subject, stored.trials, stored.markers) =
            std::tie(m_annotations.subject, m_annotations.trials, m_annotations.markers);
        m_annotations = std::move(stored);
    } catch (const Error& error) {
        m_warnings.push_back(fmt::format("the session's corrections cannot be used: {}", error.what()));
        m_unusable.push_back(m_path);
    }
}

void AnnotationStore::adopt(const fs::path& file, std::string text) {
    m_annotations = annotationsIn(text, Annotations::of(*m_recording));
    m_file = file;
    m_text = std::move(text);
}

void AnnotationStore::tryNamed(const fs::path& file) {
    const std::string name = printable(file.filename().string());
    try {
        std::string text = wholeTextOf(file);
        if (fits(stampIn(text))) {
            adopt(file, std::move(text));
            return;
        }
        m_ofOtherSamples = annotationsIn(text, Annotations::of(*m_recording));
        m_warnings.push_back(fmt::format("{} since the trials and corrections in {} were made, or are read with other "
                                         "options, so those are not used",
                                         samplesHaveChanged, name));
    } catch (const Error& error) {
        m_warnings.push_back(fmt::format("the trials and corrections in {} cannot be used: {}", name, error.what()));
    }
    m_unusable.push_back(file);
}

void AnnotationStore::lookForRenamed(const fs::path& folder) {
    for (const std::string& name : Folder(folder).names()) {
        const fs::path file = folder / name;
        if (!name.ends_with(annotationEnding)) {
            continue;
        }
        try {
            std::string text = wholeTextOf(file);
            const RecordingStamp stored = stampIn(text);
            const fs::path owner = folder == m_ownFolder
                                       ? fs::path(stored.file)
                                       : folder / name.substr(0, name.size() - annotationEnding.size());
            if (fits(stored) && !isStillOf(owner, stored)) {
                adopt(file, std::move(text));
                m_ofOtherSamples.reset();
                std::erase_if(m_warnings, [](const std::string& each) { return each.starts_with(samplesHaveChanged); });
                return;
            }
        } catch (const Error&) {
            continue; // it is another recording's concern
        }
    }
}

void AnnotationStore::save(const Annotations& annotations) {
    if (!m_file.empty() && isThere(m_file) && wholeTextOf(m_file) != m_text) {
        throw ChangedMeanwhile();
    }
    if (isSession() && isBeingRecorded(m_path)) {
        throw RecordingClaim::refusal();
    }
    const fs::path before = m_file;
    try {
        isSession() ? saveInSession(annotations) : saveAs(besideRecording(), m_path.filename().string(), annotations);
    } catch (const ChangedMeanwhile&) {
        throw;
    } catch (const Error&) {
        std::error_code ignored;
        if (m_ownFolder.empty() || (create_directories(m_ownFolder, ignored), ignored)) {
            throw;
        }
        saveAs(inOwnFolder(), m_path.string(), annotations);
    }
    if (std::error_code ignored; !before.empty() && before != m_file) {
        fs::remove(before, ignored);
    }
    m_annotations = annotations;
}

void AnnotationStore::saveInSession(const Annotations& annotations) {
    if (std::ranges::count(m_unusable, m_path) > 0) {
        throw Error("the session holds corrections that this ecgait cannot read");
    }
    Annotations beyondTables = annotations;
    beyondTables.subject = {.columns = annotations.subject.columns};
    beyondTables.markers.clear();
    const std::string text = annotationText(beyondTables, {}, {});
    correctSession(m_path,
                   {.markers = annotations.markers,
                    .trials = annotations.trials,
                    .subject = annotations.subject,
                    .annotationText = text},
                   m_sessionText);
    m_sessionText = text;
    m_file.clear();
}

void AnnotationStore::saveAs(const fs::path& file, const std::string& name, const Annotations& annotations) {
    RecordingStamp named = stamp();
    named.file = name;
    std::string text = annotationText(annotations, Annotations::of(*m_recording), named);
    OutputFile output(file, OutputFile::Care::Private);
    output.write(text);
    if (std::error_code error; file != m_file && isThere(file)) {
        if (std::ranges::count(m_unusable, file) == 0 && m_file.empty()) {
            throw ChangedMeanwhile();
        }
        // With the same ending, so that the recording that it belongs to still finds it.
        const std::string stem = file.string().substr(0, file.string().size() - annotationEnding.size());
        fs::path aside;
        for (int number = 1; aside.empty() || isThere(aside); ++number) {
            aside = fmt::format("{}.earlier-{}{}", stem, number, annotationEnding);
        }
        if (fs::rename(file, aside, error); error) {
            throw Error(fmt::format("{}: cannot be set aside: {}", printable(file.string()), lowered(error.message())));
        }
    }
    output.commit();
    m_file = file;
    m_text = std::move(text);
}

Recording openAnnotated(const fs::path& path, const ReadOptions& options) {
    const auto recording = std::make_shared<Recording>(openRecording(path, options));
    const AnnotationStore store(recording, path, options.annotationFolder);
    std::ranges::copy(store.warnings(), std::back_inserter(recording->notes));
    return annotated(std::move(*recording), store.annotations());
}

} // namespace ecgait
