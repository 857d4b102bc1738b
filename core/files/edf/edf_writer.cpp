#include "core/files/even_signal.h"
#include "core/files/event_texts.h"
#include "core/files/output_file.h"
#include "core/files/tracks.h"
#include "core/files/writers.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <list>
#include <utility>

namespace ecgait {
namespace {

// Ours, because EDFlib cuts an annotation off after 40 bytes, and a trial's name must stay whole.
constexpr double durationTicks = 1e5; // what the header's field has room for
constexpr std::size_t longestAnnotation = 2000;

/// A record's length, such that the rates come out as they were measured.
int recordTicks(const std::vector<Track>& tracks, Seconds duration) {
    std::vector<Hertz> rates(tracks.size());
    std::ranges::transform(tracks, rates.begin(), [](const Track& track) { return meanRate(*track.signal); });
    const Hertz main = rates.front();
    int best = 0;
    double leastShift = HUGE_VAL;
    const double shortest = std::min(1.0, 6000.0 / main.count()); // the specification limits a record's size
    for (double samples = std::ceil(shortest * main.count()); samples <= std::ceil(5.0 * shortest * main.count());
         ++samples) {
        const double ticks = std::round(samples / main.count() * durationTicks);
        const auto shiftOf = [&](Hertz rate) {
            const double exact = rate.count() * ticks / durationTicks;
            return exact > 0.0 ? duration.count() * std::abs(std::max(1.0, std::round(exact)) / exact - 1.0) : 0.0;
        };
        // The other streams can be interpolated, so their shifts weigh less.
        double shift = std::max(shiftOf(main), 1e-4);
        for (const Hertz other : std::span(rates).subspan(1)) {
            shift += 0.01 * std::clamp(shiftOf(other), 0.005, 0.1) / static_cast<double>(rates.size() - 1);
        }
        if (shift < leastShift) {
            leastShift = shift;
            best = static_cast<int>(ticks);
        }
    }
    return best;
}

struct EdfStream {
    EdfStream(const Track& track, Seconds record, bool asBdf, std::vector<std::string>& notes)
        : perRecord(std::max<std::size_t>(1, samplesIn(record, meanRate(*track.signal)))),
          even(onGrid(*track.signal, Hertz(static_cast<double>(perRecord) / record.count()), notes)),
          unit(unitOf(*track.signal)), inMicrovolts(unit == Unit::Millivolts),
          digits(even, inMicrovolts ? 1000.0 : 1.0,
                 unit == Unit::G ? (asBdf ? 1e-6 : 1e-4) : finestEcgStep(*track.signal, asBdf ? 100.0 : 1.0),
                 asBdf ? 8'000'000 : 32000),
          largest(asBdf ? 8'000'000 : 32000), labels(track.labels()) {
        if (track.stream == Stream::Pressure) { // a label has only 16 letters
            transducer = std::exchange(labels[0], fmt::format("{} P{}", titleOf(track.place), track.site + 1));
            std::ranges::replace_if(
                transducer, [](char c) { return c < ' ' || c > '~'; }, '_');
        }
    }

    std::size_t perRecord;
    Signal even;
    Unit unit;
    bool inMicrovolts;
    Digitiser digits;
    int largest;
    std::vector<std::string> labels;
    std::string transducer;
    std::array<int, 3> held{}; ///< through a gap
};

/// The annotations, spread over the records in order. Each record opens with its own time.
class AnnotationSignal {
public:
    /// `offset` is the part of a second that the header's start leaves out.
    AnnotationSignal(const std::vector<Marker>& annotations, std::size_t records, Seconds record, Seconds offset,
                     std::size_t sampleBytes)
        : m_record(record), m_offset(offset) {
        std::size_t total = 0;
        std::size_t longest = 0;
        for (const Marker& marker : annotations) {
            const std::string length =
                marker.duration > Seconds{} ? fmt::format("\x15{:.4f}", marker.duration.count()) : "";
            m_entries.push_back(
                fmt::format("{:+.4f}{}\x14{}\x14{}", (marker.time + offset).count(), length, marker.text, '\0'));
            total += m_entries.back().size();
            longest = std::max(longest, m_entries.back().size());
        }
        m_bytes = (timeOf(records).size() + longest + total / records + sampleBytes) / sampleBytes * sampleBytes;
    }

    [[nodiscard]] std::size_t bytesPerRecord() const { return m_bytes; }
    [[nodiscard]] std::string next(std::size_t record) {
        std::string bytes = timeOf(record);
        for (; m_written < m_entries.size() && bytes.size() + m_entries[m_written].size() <= m_bytes; ++m_written) {
            bytes += m_entries[m_written];
        }
        bytes.resize(m_bytes);
        return bytes;
    }

private:
    [[nodiscard]] std::string timeOf(std::size_t record) const {
        return fmt::format("{:+.5f}\x14\x14{}", (m_offset + static_cast<double>(record) * m_record).count(), '\0');
    }

    Seconds m_record;
    Seconds m_offset;
    std::vector<std::string> m_entries;
    std::size_t m_bytes = 0;
    std::size_t m_written = 0;
};

std::string headerField(std::string_view text, std::size_t width) {
    return fmt::format("{:<{}}", text.substr(0, width), width);
}

template <typename Number> std::string headerNumber(Number value, std::size_t width = 8) {
    const std::string text = fmt::format("{:.10g}", static_cast<double>(value));
    if (text.size() > width || holds(text, "e")) {
        throw Error("its values do not fit the header of this format; export CSV instead");
    }
    return headerField(text, width);
}

/// Such as "2026-03-01T14:05:09.250". The header knows only the years from 1985 to 2084.
std::string startOf(const Recording& recording) {
    const std::string start = recording.start.value_or(StartTime()).iso();
    return start >= "1985" && start < "2085" ? start : "1985-01-01T00:00:00.000";
}

std::string headerOf(const Recording& recording, const std::list<EdfStream>& streams, std::size_t records,
                     Seconds record, std::size_t annotationSamples, bool asBdf) {
    std::vector<std::array<std::string, 10>> signals;
    const auto addSignal = [&](std::string_view label, std::string_view transducer, std::string_view unit,
                               double lowest, double highest, std::pair<int, int> digits, std::size_t samples) {
        signals.push_back({headerField(label, 16), headerField(transducer, 80), headerField(unit, 8),
                           headerNumber(lowest), headerNumber(highest), headerNumber(digits.first),
                           headerNumber(digits.second), headerField("", 80), headerNumber(samples),
                           headerField("", 32)});
    };
    for (const EdfStream& stream : streams) {
        const double reach = stream.largest * stream.digits.step();
        for (const std::string& label : stream.labels) {
            addSignal(label, stream.transducer, stream.inMicrovolts ? "uV" : (stream.unit == Unit::G ? "g" : "counts"),
                      stream.digits.centre() - reach, stream.digits.centre() + reach, {-stream.largest, stream.largest},
                      stream.perRecord);
        }
    }
    const int highest = asBdf ? 8'388'607 : 32767;
    addSignal(asBdf ? "BDF Annotations" : "EDF Annotations", "", "", -1.0, 1.0, {-highest - 1, highest},
              annotationSamples);

    const std::string start = startOf(recording);
    const auto part = [&start](std::size_t place) { return start.substr(place, 2); };
    const std::string_view month =
        std::string_view("JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC").substr(3 * (std::stoul(part(5)) - 1), 3);
    std::string code = recording.subject.code.empty() ? "X" : recording.subject.code.substr(0, 40);
    std::ranges::replace_if(
        code, [](char c) { return c <= ' ' || c > '~'; }, '_');
    std::string header =
        (asBdf ? "\xFF"
                 "BIOSEMI"
               : "0       ") +
        headerField(code + " X X X", 80) +
        headerField(fmt::format("Startdate {}-{}-{} X X ecgait", part(8), month, start.substr(0, 4)), 80) +
        fmt::format("{}.{}.{}{}.{}.{}", part(8), part(5), part(2), part(11), part(14), part(17)) +
        headerNumber(256 * (signals.size() + 1)) + headerField(asBdf ? "BDF+C" : "EDF+C", 44) + headerNumber(records) +
        headerNumber(record.count()) + headerNumber(signals.size(), 4);
    for (std::size_t field = 0; field < signals.front().size(); ++field) {
        for (const auto& signal : signals) {
            header += signal.at(field);
        }
    }
    return header;
}

void appendRecord(std::string& bytes, EdfStream& stream, std::size_t record, std::size_t sampleBytes) {
    const std::size_t first = bytes.size();
    bytes.resize(first + stream.labels.size() * stream.perRecord * sampleBytes);
    for (std::size_t i = 0; i < stream.perRecord; ++i) {
        for (std::size_t channel = 0; channel < stream.labels.size(); ++channel) {
            int& held = stream.held.at(channel);
            held = std::clamp(stream.digits.at(record * stream.perRecord + i, channel).value_or(held), -stream.largest,
                              stream.largest);
            for (std::size_t byte = 0; byte < sampleBytes; ++byte) {
                bytes[first + (channel * stream.perRecord + i) * sampleBytes + byte] =
                    static_cast<char>(static_cast<unsigned>(held) >> (8 * byte));
            }
        }
    }
}

void writeStreams(const Recording& recording, std::list<EdfStream>& streams, Seconds record, OutputFile& file,
                  bool asBdf, const ExportOptions& options) {
    std::size_t records = 1;
    for (const EdfStream& stream : streams) {
        const std::size_t samples =
            stream.even.empty() ? 0 : samplesIn(stream.even.back().end(), stream.even.back().rate);
        records = std::max(records, (samples + stream.perRecord - 1) / stream.perRecord);
    }
    std::vector<Marker> annotations = annotationsOf(recording, longestAnnotation, TrialNames::AlsoAlone);
    for (const EdfStream& stream : streams) {
        std::ranges::move(fillingOf(stream.even, stream.labels[0], static_cast<double>(records) * record),
                          std::back_inserter(annotations));
    }
    const std::size_t sampleBytes = asBdf ? 3 : 2;
    AnnotationSignal notes(annotations, records, record, Seconds(std::stoi(startOf(recording).substr(20, 3)) / 1000.0),
                           sampleBytes);
    file.write(headerOf(recording, streams, records, record, notes.bytesPerRecord() / sampleBytes, asBdf));
    for (std::size_t i = 0; i < records; ++i) {
        std::string bytes;
        for (EdfStream& stream : streams) {
            appendRecord(bytes, stream, i, sampleBytes);
        }
        file.write(bytes + notes.next(i));
        options.reached(static_cast<double>(i) / static_cast<double>(records));
    }
}

} // namespace

void writeEdf(const Recording& recording, const std::filesystem::path& path, bool asBdf, const ExportOptions& options,
              std::vector<std::string>& notes) {
    const bool hasEcg = !recording.ecg.empty();
    const std::vector<Track> tracks = tracksOf(recording);
    const int ticks = recordTicks(tracks, recording.duration());
    std::list<EdfStream> streams;
    for (const Track& track : tracks) {
        streams.emplace_back(track, Seconds(ticks / durationTicks), asBdf, notes);
    }
    if (const double step = streams.front().digits.step();
        hasEcg && !asBdf && step > (streams.front().inMicrovolts ? 2.0 : 1.0)) {
        notes.push_back(fmt::format("the ECG's range leaves EDF steps of {:g} {}; BDF is finer", step,
                                    streams.front().inMicrovolts ? "µV" : "counts"));
    }
    OutputFile file(path);
    writeStreams(recording, streams, Seconds(ticks / durationTicks), file, asBdf, options);
    file.commit();
}

} // namespace ecgait
