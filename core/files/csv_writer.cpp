#include "core/files/csv_cells.h"
#include "core/files/csv_parts.h"
#include "core/files/events_csv.h"
#include "core/files/parallel_rows.h"
#include "core/files/tracks.h"
#include "core/files/writers.h"
#include "core/signal/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <list>

namespace ecgait {
namespace {

std::string csvHeadingOf(const Track& track) {
    if (track.stream == Stream::Ecg) {
        return unitOf(*track.signal) == Unit::Counts ? "ecg_counts" : "ecg_mv";
    }
    std::string prefix = track.place == Place::Chest ? "" : std::string(keyOf(track.place)) + '-';
    std::ranges::replace(prefix, '-', '_');
    if (track.stream == Stream::Pressure) {
        prefix += "pressure_";
        return csvText(prefix + track.labels()[0].substr(prefix.size()));
    }
    return fmt::format("{0}x_g,{0}y_g,{0}z_g", prefix);
}

/// Goes through a signal sample by sample.
class SampleCursor {
public:
    explicit SampleCursor(const Signal& signal) : m_segments(signal), m_channels(signal.front().channels()) {}

    [[nodiscard]] Seconds time() const {
        return m_segments.empty() ? Seconds::max() : m_segments.front().timeOf(static_cast<double>(m_index));
    }

    [[nodiscard]] bool isDue(Seconds rowTime) const { return time() <= rowTime + Seconds(1e-6); }

    void advance() {
        if (++m_index == m_segments.front().size()) {
            m_segments = m_segments.subspan(1);
            m_index = 0;
        }
    }

    /// Of the next `count` samples, or as many as there are.
    [[nodiscard]] std::vector<float> valuesAhead(std::size_t count) const {
        std::vector<float> values;
        std::size_t first = m_index;
        for (auto segment = m_segments.begin(); segment != m_segments.end() && count > 0; ++segment, first = 0) {
            const SampleBlock slice = segment->slice(first, std::min(first + count, segment->size()));
            values.insert(values.end(), slice.values.begin(), slice.values.end());
            count -= slice.size();
        }
        return values;
    }

    [[nodiscard]] std::size_t channels() const { return m_channels; }

private:
    std::span<const SampleBlock> m_segments;
    std::size_t m_channels;
    std::size_t m_index = 0;
};

using SampleCursors = std::vector<SampleCursor>;

constexpr std::size_t rowsInBatch = 4096;

Seconds nextRowTime(const SampleCursors& cursors) {
    return std::ranges::min_element(cursors, {}, &SampleCursor::time)->time();
}

void skipBatch(SampleCursors& cursors) {
    Seconds time{};
    for (std::size_t row = 0; row < rowsInBatch && (time = nextRowTime(cursors)) < Seconds::max(); ++row) {
        for (SampleCursor& cursor : cursors) {
            if (cursor.isDue(time)) {
                cursor.advance();
            }
        }
    }
}

/// A signal's cells are empty unless it has a sample at the row's time.
std::string textOfBatch(SampleCursors cursors) {
    std::vector<std::vector<float>> values;
    std::vector<std::span<const float>> left;
    values.reserve(cursors.size());
    for (const SampleCursor& cursor : cursors) {
        left.emplace_back(values.emplace_back(cursor.valuesAhead(rowsInBatch)));
    }
    fmt::memory_buffer rows;
    Seconds time{};
    for (std::size_t row = 0; row < rowsInBatch && (time = nextRowTime(cursors)) < Seconds::max(); ++row) {
        fmt::format_to(fmt::appender(rows), "{:.6f}", std::abs(time.count()));
        for (std::size_t i = 0; i < cursors.size(); ++i) {
            const std::size_t channels = cursors[i].channels();
            if (cursors[i].isDue(time)) {
                fmt::format_to(fmt::appender(rows), ",{}", fmt::join(left[i].first(channels), ","));
                left[i] = left[i].subspan(channels);
                cursors[i].advance();
            } else {
                fmt::format_to(fmt::appender(rows), "{:,<{}}", "", channels);
            }
        }
        rows.push_back('\n');
    }
    return fmt::to_string(rows);
}

void writeTracks(const std::vector<Track>& tracks, OutputFile& file, WorkerPool& pool,
                 const std::function<void(Seconds)>& reached) {
    SampleCursors cursors;
    file.write("time_s");
    for (const Track& track : tracks) {
        file.write(',' + csvHeadingOf(track));
        cursors.emplace_back(*track.signal);
    }
    file.write("\n");
    for (Seconds time{}; (time = nextRowTime(cursors)) < Seconds::max();) {
        reached(time);
        std::vector<SampleCursors> starts;
        for (; starts.size() < 8 * pool.size() && nextRowTime(cursors) < Seconds::max(); skipBatch(cursors)) {
            starts.push_back(cursors);
        }
        writeBatches(file, starts.size(), pool, [&starts](std::size_t batch) { return textOfBatch(starts[batch]); });
    }
    file.close();
}

/// For the main file and then for each part. Without an ECG, the first part that there is takes the main file.
std::vector<std::vector<Track>> tracksByFile(const Recording& recording) {
    std::vector<std::vector<Track>> files(1 + csvParts.size());
    for (const Track& track : tracksOf(recording)) {
        const auto* part = std::ranges::find_if(
            csvParts, [&](const CsvPart& each) { return each.stream == track.stream && each.place == track.place; });
        files[part == csvParts.end() ? 0 : 1 + static_cast<std::size_t>(part - csvParts.begin())].push_back(track);
    }
    std::ranges::find_if_not(files, &std::vector<Track>::empty)->swap(files[0]);
    return files;
}

} // namespace

void writeCsv(const Recording& recording, std::span<const std::filesystem::path> files, const ExportOptions& options) {
    const std::vector<std::vector<Track>> tracks = tracksByFile(recording);
    const auto count =
        static_cast<double>(std::ssize(tracks) - std::ranges::count_if(tracks, &std::vector<Track>::empty));
    WorkerPool pool(options.threads);
    std::list<OutputFile> written; // the main file comes last, so that it appears with all the others
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        const auto done = static_cast<double>(written.size());
        if (!tracks[i].empty()) {
            writeTracks(tracks[i], written.emplace_front(files[i]), pool,
                        [&](Seconds time) { options.reached((done + time / recording.duration()) / count); });
        }
    }
    writeEventsCsv(recording, written.emplace_front(files.back()));
    std::ranges::for_each(written, &OutputFile::close);
    std::ranges::for_each(written, &OutputFile::commit);
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        if (std::error_code ignored; tracks[i].empty()) {
            std::filesystem::remove(files[i], ignored); // that of a replaced export would be read with this one
        }
    }
}

} // namespace ecgait
