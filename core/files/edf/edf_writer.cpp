#include "core/files/annotations.h"
#include "core/files/edf/edf_header.h"
#include "core/files/even_signal.h"
#include "core/files/output_file.h"
#include "core/files/tracks.h"
#include "core/files/writers.h"
#include "core/signal/text.h"

#include <edflib.h>
#include <fmt/core.h>

#include <algorithm>
#include <list>
#include <mutex>
#include <utility>

namespace ecgait {
namespace {

// EDFlib's own units and limits. It cuts and drops what exceeds them without a word.
constexpr double durationTicks = 1e5;
constexpr double annotationTicks = 1e4;
constexpr std::size_t longestAnnotation = 40;
constexpr std::size_t mostAnnotationSignals = 64;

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

class EdfOutput {
public:
    EdfOutput(const std::filesystem::path& path, bool asBdf, int signals)
        : m_lock(libraryMutex()),
          m_handle(edfopen_file_writeonly(path.string().c_str(),
                                          asBdf ? EDFLIB_FILETYPE_BDFPLUS : EDFLIB_FILETYPE_EDFPLUS, signals)) {
        check(std::min(m_handle, 0));
    }
    EdfOutput(const EdfOutput&) = delete;
    EdfOutput& operator=(const EdfOutput&) = delete;
    ~EdfOutput() { edfclose_file(m_handle); }

    template <typename... Arguments>
    void call(int (*function)(int, Arguments...), std::type_identity_t<Arguments>... arguments) {
        check(function(m_handle, arguments...));
    }

private:
    static std::mutex& libraryMutex() {
        static std::mutex mutex; // opening and closing are not thread-safe
        return mutex;
    }
    static void check(int result) {
        if (result != 0) {
            throw Error("the disk may be full or gone");
        }
    }

    std::scoped_lock<std::mutex> m_lock;
    int m_handle;
};

void describeSignals(EdfOutput& out, const EdfStream& stream, int& signal) {
    const double reach = stream.largest * stream.digits.step();
    for (const double limit : {stream.digits.centre() - reach, stream.digits.centre() + reach}) {
        if (const std::string text = fmt::format("{:.10g}", limit); text.size() > 8 || holds(text, "e")) {
            throw Error("its values do not fit the header of this format; export CSV instead");
        }
    }
    for (const std::string& label : stream.labels) {
        // EDFlib cuts the digits off instead of rounding them.
        const auto nudged = [&](double limit) { return limit + std::copysign(1e-9 * std::abs(limit), limit); };
        out.call(edf_set_label, signal, label.c_str());
        out.call(edf_set_transducer, signal, stream.transducer.c_str());
        out.call(edf_set_samplefrequency, signal, static_cast<int>(stream.perRecord));
        out.call(edf_set_physical_dimension, signal,
                 stream.inMicrovolts ? "uV" : (stream.unit == Unit::G ? "g" : "counts"));
        out.call(edf_set_physical_minimum, signal, nudged(stream.digits.centre() - reach));
        out.call(edf_set_physical_maximum, signal, nudged(stream.digits.centre() + reach));
        out.call(edf_set_digital_minimum, signal, -stream.largest);
        out.call(edf_set_digital_maximum, signal++, stream.largest);
    }
}

void describeRecording(EdfOutput& out, const Recording& recording) {
    const std::string start = recording.start.value_or(StartTime()).iso();
    const bool isKnown = start >= "1985" && start < "2085";
    const auto part = [&](std::size_t place, std::size_t width, int unknown) {
        return isKnown ? std::stoi(start.substr(place, width)) : unknown;
    };
    out.call(edf_set_startdatetime, part(0, 4, 1985), part(5, 2, 1), part(8, 2, 1), part(11, 2, 0), part(14, 2, 0),
             part(17, 2, 0));
    out.call(edf_set_subsecond_starttime, part(20, 3, 0) * 10'000); // in units of 100 ns
    std::string code = recording.subject.code.substr(0, 40);
    std::ranges::replace_if(
        code, [](char c) { return c <= ' ' || c > '~'; }, '_');
    out.call(edf_set_patientcode, code.c_str());
    out.call(edf_set_equipment, "ecgait");
}

void writeRecord(EdfOutput& out, EdfStream& stream, std::size_t record) {
    std::array<int, 3>& held = stream.held;
    std::array<std::vector<int>, 3> channels;
    for (std::size_t i = record * stream.perRecord; i < (record + 1) * stream.perRecord; ++i) {
        for (std::size_t channel = 0; channel < stream.labels.size(); ++channel) {
            channels.at(channel).push_back(held.at(channel) = stream.digits.at(i, channel).value_or(held.at(channel)));
        }
    }
    for (std::vector<int>& values : channels) {
        if (!values.empty()) {
            out.call(edfwrite_digital_samples, values.data());
        }
    }
}

void writeStreams(const Recording& recording, std::list<EdfStream>& streams, int ticks,
                  const std::filesystem::path& path, bool asBdf, const ExportOptions& options) {
    const Seconds record(ticks / durationTicks);
    std::size_t records = 1;
    for (const EdfStream& stream : streams) {
        records = std::max(records,
                           stream.even.empty()
                               ? 0
                               : (samplesIn(stream.even.back().end(), stream.even.back().rate) + stream.perRecord - 1) /
                                     stream.perRecord);
    }
    std::vector<Marker> annotations = annotationsOf(recording, longestAnnotation);
    std::size_t channels = 0;
    for (const EdfStream& stream : streams) {
        channels += stream.labels.size();
        std::ranges::move(fillingOf(stream.even, stream.labels[0], static_cast<double>(records) * record),
                          std::back_inserter(annotations));
    }
    const std::size_t annotationSignals = std::max<std::size_t>(1, (annotations.size() + records - 1) / records);
    if (annotationSignals > mostAnnotationSignals) {
        throw Error(fmt::format("{} annotations are more than so short a file can hold; export CSV instead",
                                annotations.size()));
    }

    EdfOutput out(path, asBdf, static_cast<int>(channels));
    out.call(edf_set_datarecord_duration, ticks);
    out.call(edf_set_number_of_annotation_signals, static_cast<int>(annotationSignals));
    describeRecording(out, recording);
    int signal = 0;
    for (const EdfStream& stream : streams) {
        describeSignals(out, stream, signal);
    }
    for (std::size_t i = 0; i < records; ++i) {
        for (EdfStream& stream : streams) {
            writeRecord(out, stream, i);
        }
        options.reached(static_cast<double>(i) / static_cast<double>(records));
    }
    for (const Marker& marker : annotations) {
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations" // Debian 12's EDFlib lacks its successor
        out.call(edfwrite_annotation_utf8, std::llround(marker.time.count() * annotationTicks),
                 marker.duration > Seconds{} ? std::llround(marker.duration.count() * annotationTicks) : -1,
                 marker.text.c_str());
#pragma GCC diagnostic pop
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
    file.close();
    try {
        writeStreams(recording, streams, ticks, file.unfinishedPath(), asBdf, options);
        // EDFlib does not notice when its last writes fail.
        InputFile written(file.unfinishedPath());
        std::vector<std::string> faults;
        if (readEdfHeader(written, faults).records == 0 || !faults.empty()) {
            throw Error("the disk may be full or gone");
        }
    } catch (const Error& error) {
        throw Error(printable(path.string()) + ": cannot be written: " + error.what());
    }
    file.commit();
}

} // namespace ecgait
