#include "core/files/events_csv.h"
#include "core/files/writers.h"

#include <fmt/format.h>

namespace ecgait {
namespace {

void writeSignal(const Signal& signal, OutputFile& file, const ExportOptions& options, double before, double share) {
    const SampleBlock& first = signal.front();
    file.write(first.stream != Stream::Ecg ? "time_s,x_g,y_g,z_g\n"
                                           : (first.unit == Unit::Counts ? "time_s,ecg_counts\n" : "time_s,ecg_mv\n"));
    fmt::memory_buffer rows;
    for (const SampleBlock& segment : signal) {
        for (std::size_t i = 0; i < segment.size(); ++i) {
            const Seconds time = segment.timeOf(static_cast<double>(i));
            fmt::format_to(
                fmt::appender(rows), "{:.6f},{}\n", std::abs(time.count()),
                fmt::join(std::span(segment.values).subspan(i * segment.channels(), segment.channels()), ","));
            if (rows.size() > 1U << 16U) {
                file.write({rows.data(), rows.size()});
                rows.clear();
                options.reached(before + share * (time / signal.back().end()));
            }
        }
    }
    file.write({rows.data(), rows.size()});
    file.close();
}

} // namespace

void writeCsv(const Recording& recording, std::span<const std::filesystem::path> files, const ExportOptions& options) {
    const bool hasBoth = !recording.ecg.empty() && !recording.acceleration.empty();
    OutputFile main(files[0]);
    writeSignal(recording.ecg.empty() ? recording.acceleration : recording.ecg, main, options, 0.0,
                hasBoth ? 0.6 : 1.0);
    std::optional<OutputFile> acceleration;
    if (hasBoth) {
        writeSignal(recording.acceleration, acceleration.emplace(files[1]), options, 0.6, 0.4);
    }
    OutputFile events(files[2]);
    writeEventsCsv(recording, events);
    commitTogether({&events, acceleration ? &*acceleration : nullptr, &main});
    if (std::error_code ignored; !hasBoth) {
        std::filesystem::remove(files[1], ignored); // that of a replaced export would be read with this one
    }
}

} // namespace ecgait
