#include "core/files/edf/edf_reader.h"

#include "core/files/edf/edf_header.h"
#include "core/files/edf/edf_samples.h"
#include "core/files/event_texts.h"
#include "core/files/tracks.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ecgait {
namespace {

/// Gathers one stream from the signals that make it up.
class StreamReader {
public:
    StreamReader(const EdfHeader& header, ChosenSignal channels, const Scaling& scaling)
        : chosen(std::move(channels)), m_header(&header), m_unit(scaling.unit) {
        for (std::size_t i = 0; i < chosen.indices.size(); ++i) {
            EdfSignal& signal = m_signals.emplace_back(header.layout[chosen.indices[i]]);
            signal.gain = signal.gain.value_or(0.0) * scaling.factors[i];
            signal.bias *= scaling.factors[i];
        }
        checkRate(rate());
    }

    void placeRecord(Seconds start) {
        if (m_segments.empty() || (start - m_segments.back().end()) * rate() >= 0.5) {
            m_segments.push_back({chosen.stream, m_unit, start, rate(), {}});
            m_segments.back().stored.first = m_values;
        }
        m_segments.back().stored.count += perRecord() * m_signals.size();
        m_values += perRecord() * m_signals.size();
    }

    /// Once all records have their places.
    [[nodiscard]] Signal read(InputFile& file, const Fillings& fillings, const ReadOptions& options) {
        const bool staysOnDisk = file.isOnDisk() && m_values > options.mostHeldFrom(chosen.place);
        const auto store =
            std::make_shared<EdfSamples>(staysOnDisk ? std::make_shared<InputFile>(file.path())
                                                     : std::shared_ptr<InputFile>(&file, [](InputFile*) {}),
                                         *m_header, m_signals);
        for (SampleBlock& segment : m_segments) {
            segment.stored.store = store;
        }
        Signal signal = withoutFilling(std::move(m_segments), m_header->channels[chosen.indices[0]].label, fillings);
        for (std::size_t i = 0; !staysOnDisk && i < signal.size(); ++i) {
            signal[i] = signal[i].slice(0, signal[i].size());
        }
        return signal;
    }

    ChosenSignal chosen;

private:
    [[nodiscard]] std::size_t perRecord() const { return m_signals.front().samplesPerRecord; }
    [[nodiscard]] Hertz rate() const {
        return Hertz(static_cast<double>(perRecord()) / m_header->recordDuration.count());
    }

    const EdfHeader* m_header;
    Unit m_unit;
    std::vector<EdfSignal> m_signals;
    Signal m_segments;
    std::size_t m_values = 0;
};

std::vector<StreamReader> readersFor(const EdfHeader& header, const ChannelChoice& choice,
                                     std::vector<std::string>& notes) {
    std::vector<StreamReader> readers;
    for (const ChosenSignal& chosen : choice.signals()) {
        const auto unusable = std::ranges::find_if(chosen.indices, [&](std::size_t index) {
            return !header.layout[index].gain ||
                   header.layout[index].samplesPerRecord != header.layout[chosen.indices[0]].samplesPerRecord;
        });
        if (unusable != chosen.indices.end() && chosen.stream == Stream::Ecg) {
            throw Error(fmt::format("channel {} has no valid range in the header, so its values cannot be scaled",
                                    describeChannel(header.channels, *unusable)));
        }
        if (unusable != chosen.indices.end()) {
            notes.push_back(whyUnusable(header.channels, chosen, *unusable));
        } else if (const std::optional<Scaling> scaling = scalingOf(header.channels, chosen, notes)) {
            readers.emplace_back(header, chosen, *scaling);
        }
    }
    return readers;
}

/// Adds the annotations of one signal in one record, and returns the record's start if they open with it.
std::optional<Seconds> readAnnotations(std::string_view bytes, std::vector<Marker>& markers) {
    std::optional<Seconds> recordStart;
    for (bool first = true; !bytes.empty(); first = false) {
        std::string_view entry = cutAt(bytes, {"\0", 1});
        std::string_view timing = cutAt(entry, "\x14");
        const std::optional<double> onset = toNumber(cutAt(timing, "\x15"));
        if (!onset || std::abs(*onset) > limits::largestValue) {
            continue;
        }
        if (first && (entry.empty() || entry.front() == '\x14')) {
            recordStart = Seconds(*onset);
        }
        while (!entry.empty()) {
            if (const std::string_view text = cutAt(entry, "\x14"); !text.empty()) {
                markers.push_back({Seconds(*onset), Seconds(toNumber(timing).value_or(0.0)), printable(text)});
            }
        }
    }
    return recordStart;
}

/// Places each record on the time axis, which starts with the first.
class RecordClock {
public:
    explicit RecordClock(const EdfHeader& header) : m_header(&header) {}

    Seconds startOf(std::string_view record, Recording& recording) {
        std::optional<Seconds> stamp;
        for (const EdfSignal& signal : m_header->layout) {
            if (signal.isAnnotation && m_header->isPlus) {
                const auto bytes = record.substr(signal.offset, signal.samplesPerRecord * m_header->bytesPerSample());
                const std::optional<Seconds> found = readAnnotations(bytes, recording.markers);
                stamp = stamp ? stamp : found;
            }
        }
        if (++m_number == 1) {
            origin = stamp.value_or(Seconds{});
        }
        Seconds start = m_next;
        if (m_header->isDiscontinuous) {
            start = checked(stamp);
        } else if (stamp && abs(*stamp - origin - m_next) > m_header->recordDuration / 2.0 &&
                   !std::exchange(m_warned, true)) {
            recording.notes.push_back(fmt::format(
                "the file says that it is continuous, but its record times jump at {:g} s; they were ignored",
                start.count()));
        }
        m_next = start + m_header->recordDuration;
        checkDuration(m_next);
        return start;
    }

    Seconds origin{};

private:
    [[nodiscard]] Seconds checked(std::optional<Seconds> stamp) const {
        if (!stamp) {
            throw Error(fmt::format("record {} of this discontinuous file has no start time", m_number));
        }
        if (*stamp - origin < m_next - m_header->recordDuration / 2.0) {
            throw Error(fmt::format("record {} starts at {:g} s, before the end of the one before it", m_number,
                                    stamp->count()));
        }
        return *stamp - origin;
    }

    const EdfHeader* m_header;
    std::size_t m_number = 0;
    Seconds m_next{};
    bool m_warned = false;
};

void settleRecordDuration(EdfHeader& header, const ChannelChoice& choice, const ReadOptions& options,
                          std::vector<std::string>& notes) {
    if (options.rate && choice.ecg && !header.isDiscontinuous) {
        checkRate(*options.rate);
        const Seconds duration = static_cast<double>(header.layout[*choice.ecg].samplesPerRecord) / *options.rate;
        if (abs(duration - header.recordDuration) > duration * 1e-9) {
            notes.push_back(
                fmt::format("the header's timing was replaced: the ECG is read at {:g} Hz", options.rate->count()));
        }
        header.recordDuration = duration;
    } else if (options.rate) {
        notes.emplace_back("the rate given was ignored: this file's own times hold");
    }
    if (header.recordDuration <= Seconds{}) {
        throw NeedsChoice(Error("the header gives no valid record duration, so the rate is unknown", Remedy::GiveRate),
                          header.channels);
    }
}

} // namespace

bool looksLikeEdf(std::string_view start) {
    // A table may open with a zero and blanks too, but then a line ends soon.
    return start.starts_with("\xFF"
                             "BIOSEMI") ||
           (start.starts_with("0       ") && start.substr(0, 256).find_first_of("\r\n") == std::string_view::npos);
}

Recording readEdf(InputFile& file, const ReadOptions& options) {
    Recording recording;
    EdfHeader header = readEdfHeader(file, recording.notes);
    recording.format = header.isBdf ? "bdf" : "edf";
    const ChannelChoice choice = chooseChannels(header.channels, options, recording.notes);
    applyUnits(header.channels, choice.signals(), options);
    settleRecordDuration(header, choice, options, recording.notes);

    std::vector<StreamReader> readers = readersFor(header, choice, recording.notes);
    RecordClock clock(header);
    const std::size_t recordsAtOnce = std::max<std::size_t>(1, (1U << 20U) / header.recordSize);
    for (std::size_t first = 0; first < header.records; first += recordsAtOnce) {
        const std::string bytes = file.read(header.size + first * header.recordSize,
                                            std::min(recordsAtOnce, header.records - first) * header.recordSize);
        for (std::string_view rest = bytes; !rest.empty(); rest.remove_prefix(header.recordSize)) {
            const Seconds start = clock.startOf(rest, recording);
            for (StreamReader& reader : readers) {
                reader.placeRecord(start);
            }
        }
    }
    for (Marker& marker : recording.markers) {
        marker.time -= clock.origin;
    }
    std::ranges::stable_sort(recording.markers, {}, &Marker::time);
    if (header.start) {
        recording.start = StartTime{*header.start + clock.origin.count(), std::nullopt};
    }
    const Fillings fillings = header.isOwn ? interpretAnnotations(recording) : Fillings();
    for (StreamReader& reader : readers) {
        addSignal(recording, reader.chosen, reader.read(file, fillings, options),
                  describeOrigin(header.channels, reader.chosen.indices));
    }
    return recording;
}

} // namespace ecgait
