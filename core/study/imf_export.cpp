#include "core/study/imf_export.h"

#include "core/base/error.h"
#include "core/emd/long_eemd.h"
#include "core/formats/output_file.h"
#include "core/signal/conditioner.h"
#include "core/signal/statistics.h"

#include <fmt/format.h>

#include <algorithm>

namespace ecgait {
namespace {

void writeRows(const SampleBlock& run, std::size_t first, const Decomposition& piece, OutputFile& file) {
    fmt::memory_buffer row;
    for (std::size_t i = 0; i < piece.residue.size(); ++i) {
        row.clear();
        fmt::format_to(fmt::appender(row), "{:.4f}", run.timeOf(static_cast<double>(first + i)).count());
        for (const std::vector<float>& imf : piece.imfs) {
            fmt::format_to(fmt::appender(row), ",{}", imf[i]);
        }
        fmt::format_to(fmt::appender(row), ",{}\n", piece.residue[i]);
        file.write({row.data(), row.size()});
    }
}

} // namespace

Track ecgToDecompose(const Recording& recording, const Range& range, std::vector<std::string>& warnings) {
    constexpr Seconds shortest{1.0};
    if (recording.ecg.empty()) {
        throw Error("there is no ECG to decompose, only an accelerometer");
    }
    checkEcgRate(recording.ecg);
    const TimeSpan span = spanOf(range, recording, warnings);
    Track ecg = conditioned(recording.ecg, span, imfRate);
    std::erase_if(ecg, [&](const SampleBlock& run) { return run.size() < samplesIn(shortest, imfRate); });
    if (ecg.empty()) {
        throw Error(fmt::format("the ECG is too short to decompose: {:g} s without a gap is needed", shortest.count()));
    }
    if (std::ranges::all_of(ecg, isFlat, &SampleBlock::values)) {
        throw Error("the ECG is flat, so there is nothing to decompose");
    }
    const Seconds missing = span.length() - static_cast<double>(sampleCount(ecg)) / imfRate;
    if (missing > Conditioner::longestBridge) {
        warnings.push_back(fmt::format("{:.1f} s have no rows: the ECG is missing or flat there", missing.count()));
    }
    return ecg;
}

void writeImfCsv(const Track& ecg, const EemdSettings& settings, WorkerPool& pool, const std::filesystem::path& path,
                 const Progress& progress, const std::stop_token& stop) {
    OutputFile file(path);
    file.write("time_s");
    for (int number = 1; number <= settings.imfs; ++number) {
        file.write(fmt::format(",imf{}", number));
    }
    file.write(",residue\n");

    const auto total = static_cast<double>(sampleCount(ecg));
    std::size_t written = 0;
    for (const SampleBlock& run : ecg) {
        const auto write = [&](std::size_t first, const Decomposition& piece) {
            writeRows(run, first, piece, file);
            written += piece.residue.size();
            if (progress) {
                progress(static_cast<double>(written) / total);
            }
        };
        eemdInPieces(run.values, settings, pool, std::llround(run.start * run.rate), write, {}, stop);
    }
    file.commit();
}

} // namespace ecgait
